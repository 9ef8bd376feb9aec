package parallel

import "context"

// InOrder runs jobs 0 to n−1 as [Each] does, where each goroutine has a State of its own. It then
// merges each job's result before that State is used again: one at a time, and in the order of
// the jobs. It returns the first error of a merge, or ctx's.
func InOrder[State any](ctx context.Context, threads, n int, work func(*State, int), merge func(*State, int) error) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	turns := make([]chan struct{}, n+1)
	for job := range turns {
		turns[job] = make(chan struct{})
	}
	close(turns[0])
	var failure error
	run := func(state *State, job int) (merged bool) {
		work(state, job)
		select {
		case <-turns[job]:
			failure = merge(state, job)
			return failure == nil
		case <-running.Done():
			return false
		}
	}
	Each(running, threads, n, func() func(int) {
		state := new(State)
		return func(job int) {
			// After a panic too, no later job may wait for its turn.
			finish := stop
			defer func() { finish() }()
			if run(state, job) {
				finish = func() { close(turns[job+1]) }
			}
		}
	})
	if failure != nil {
		return failure
	}
	return ctx.Err()
}
