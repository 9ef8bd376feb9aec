NAME: three
TYPE: TSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EUC_2D
COMMENT: graphtsp: graph tsp_status "optimal"
COMMENT: graphtsp: graph tsp_cost "12"
COMMENT: graphtsp: graph tsp_lower_bound "12"
COMMENT: graphtsp: graph tsp_cost_attribute "cost"
COMMENT: graphtsp: graph tsp_tour "closed"
COMMENT: graphtsp: graph tsp_arrivals "[0, 1, 2]"
COMMENT: graphtsp: graph tsp_version "1"
COMMENT: graphtsp: node 1 tsp_stop "1"
COMMENT: graphtsp: node 2 tsp_stop "3"
COMMENT: graphtsp: node 3 tsp_stop "2"
COMMENT: graphtsp: edge 0 tsp_steps "[3]"
COMMENT: graphtsp: edge 1 tsp_steps "[1]"
COMMENT: graphtsp: edge 2 tsp_steps "[2]"
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
EOF
