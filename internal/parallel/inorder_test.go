package parallel_test

import (
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/internal/parallel"
)

func TestInOrderMergesUpToTheFirstError(t *testing.T) {
	broken := errors.New("broken")
	var merged []int
	err := parallel.InOrder(t.Context(), 4, 100,
		func(square *int, job int) {
			for range 5 - job%5 {
				runtime.Gosched()
			}
			*square = job * job
		},
		func(square *int, job int) error {
			if job == 6 {
				return broken
			}
			merged = append(merged, *square)
			return nil
		})
	if !errors.Is(err, broken) || !slices.Equal(merged, []int{0, 1, 4, 9, 16, 25}) {
		t.Errorf("merged %v, with the error %v", merged, err)
	}
}

func TestInOrderPassesOnAPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	_ = parallel.InOrder(t.Context(), 4, 100, func(_ *int, job int) {
		if job == 3 {
			panic("broken")
		}
	}, func(*int, int) error { return nil })
}
