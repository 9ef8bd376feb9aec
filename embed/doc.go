// Package embed works with embeddings of multigraphs as rotation systems: the
// cyclic order of the darts around each node. Edge directions play no part.
//
// Planar is the edge-addition test of Boyer and Myrvold (2004), in linear time
// and without recursion. Both of its answers are certificates: a Rotation is
// checked by Euler's formula (Genus), and an Obstruction by Verify. Departure:
// instead of telling the paper's five minors apart, it collects the few paths
// that any of them could need and then drops the spare ones.
//
// FromDrawing and Crossings read a graph's coordinates, with exact orientation
// tests. Draw goes the other way, by the shift method of de Fraysseix, Pach and
// Pollack (1990) in the linear form of Chrobak and Payne (1995).
package embed
