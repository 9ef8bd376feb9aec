package noose

import "math"

// These were fitted to the tables of road networks' residuals and merged tours.
const (
	// decay is the logarithm of how much less likely a leg is that uses all the room.
	decay = 10
	// valueWeight is how much likelier a leg is that the relaxation takes in full.
	valueWeight = 4
	// Without room a table has about this share of its ports' choices, and with room their number to this power.
	shareWithoutRoom, growthWithRoom = 0.2, 0.7
	// undirectedShare lowers the power where a group's two ports are alike.
	undirectedShare = 0.72
)

// A gauge foretells the size of tables. It takes a leg to be the less likely the
// more room it uses, and a port on the boundary to multiply the states by up to
// two: the most when its leg is as likely to lie inside as outside.
type gauge struct {
	*legSet
	scale, growth float64
	// share is each leg's part of the likelihood at its tail and at its head.
	share [][2]float32
	// inside is the table at hand: how likely each group is to be left and entered in it.
	inside [][2]float32
}

func newGauge(n *legSet) *gauge {
	g := &gauge{legSet: n, share: make([][2]float32, len(n.legs)), inside: make([][2]float32, n.groups)}
	g.scale, g.growth = 1, growthWithRoom
	if n.room == 0 {
		g.scale, g.growth = shareWithoutRoom, 1
	}
	if n.undirected {
		g.growth *= undirectedShare
	}
	total := make([][2]float32, n.groups)
	for i := range n.legs {
		l := &n.legs[i]
		weight := valueWeight*l.value + float32(math.Exp(-decay*float64(l.slack)/float64(n.room+1)))
		g.share[i][0] = weight
		g.spread(total, l, [2]float32{weight, weight})
	}
	for i := range n.legs {
		l, weight := &n.legs[i], g.share[i][0]
		g.share[i] = [2]float32{weight / total[l.tail][0], weight / total[l.head][1]}
	}
	return g
}

func (g *gauge) spread(sums [][2]float32, l *leg, share [2]float32) {
	sums[l.tail][0] += share[0]
	sums[l.head][1] += share[1]
	if g.undirected {
		sums[l.tail][1] += share[0]
		sums[l.head][0] += share[1]
	}
}

func (g *gauge) choices(groups ...int32) float64 {
	product := 1.0
	for _, v := range groups {
		for _, p := range g.inside[v] {
			product *= 1 + 2*math.Sqrt(float64(max(p*(1-p), 0)))
		}
	}
	return product
}

// work estimates the states that a plan makes.
func (g *gauge) work(p *plan) (states float64) {
	saved, starts := make([][2]float32, 0, 8*len(p.steps)), make([]int, len(p.steps))
	for i := range p.steps {
		s := &p.steps[i]
		for _, child := range s.children {
			for k, v := range p.steps[child].boundary {
				g.inside[v][0] += saved[starts[child]+k][0]
				g.inside[v][1] += saved[starts[child]+k][1]
			}
		}
		if len(s.children) > 1 {
			states += float64(len(s.children)-1) * math.Pow(g.choices(s.boundary...)*g.choices(s.group), g.growth)
		}
		for _, l := range s.legs {
			g.spread(g.inside, &g.legs[l], g.share[l])
		}
		states += math.Pow(g.choices(s.boundary...), g.growth)
		starts[i], g.inside[s.group] = len(saved), [2]float32{}
		for _, v := range s.boundary {
			saved, g.inside[v] = append(saved, g.inside[v]), [2]float32{}
		}
	}
	return g.scale * states
}
