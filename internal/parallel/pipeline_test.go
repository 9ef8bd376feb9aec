package parallel_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/internal/parallel"
)

// Each result opens two more jobs, and the latest is taken first, so any change in timing would show in the order.
func TestPipelineRepeatsItsOrder(t *testing.T) {
	const jobs = 200
	run := func() (finished []int) {
		open := []int{1}
		parallel.Pipeline(3, func() *parallel.Job {
			if len(open) == 0 {
				return nil
			}
			node, twice := open[len(open)-1], 0
			open = open[:len(open)-1]
			return &parallel.Job{Work: func() {
				for range rand.IntN(20) {
					runtime.Gosched()
				}
				twice = 2 * node
			}, Finish: func() {
				finished = append(finished, node)
				if twice < jobs {
					open = append(open, twice, twice+1)
				}
			}}
		})
		return finished
	}
	if first, second := run(), run(); len(first) != jobs-1 || !slices.Equal(first, second) {
		t.Errorf("one run finished %v, and the next %v", first, second)
	}
}

func TestPipelinePassesOnAPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	parallel.Pipeline(2, func() *parallel.Job { return &parallel.Job{Work: func() { panic("broken") }} })
}
