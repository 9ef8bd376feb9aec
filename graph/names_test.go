package graph

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestIDsAgreeWithAMap(t *testing.T) {
	var g Graph
	rng, want := rand.New(rand.NewPCG(1, 1)), map[string]Node{}
	for step := range 20_000 {
		id := strconv.Itoa(rng.IntN(5000))[rng.IntN(2):] // which is sometimes empty
		node, known := want[id]
		if got, found := g.Lookup(id); found != known || found && got != node {
			t.Fatalf("Lookup(%q) is %d, %t; want %d, %t", id, got, found, node, known)
		}
		if !known {
			node = Node(len(want))
		}
		want[id] = node
		if got, fresh := g.AddNode(id); fresh == known || got != node || g.ID(got) != id {
			t.Fatalf("AddNode(%q) is %d, %t; want %d, %t", id, got, fresh, node, !known)
		}
		if step == 300 {
			g.Reserve(1000, 0)
		}
	}
}
