// Package graphtsp finds the shortest tour through a set of stops on a graph or
// a road network, proves that none is shorter, and writes the tour back into
// the file that the graph came from.
//
// [Load] a file once to get a [Map]. [Map.Solve] may then be called many times,
// also concurrently. Its [Solution] holds the [Report] and the tour, and writes
// the annotated file. [Map.Verify] checks a tour without trusting the solver.
//
// A failure that the user can act on is an [*Error], whose kind [errors.Is] tells.
package graphtsp
