package parallel

// Job is work for any goroutine, and what takes in its result.
type Job struct{ Work, Finish func() }

// Pipeline runs jobs that depend on the results of earlier ones, until next has none and all are finished.
// The caller's goroutine asks for the jobs and finishes them, in an order that timing does not
// change. It asks a little ahead, so that a thread seldom waits for another's longer job.
func Pipeline(threads int, next func() *Job) {
	type started struct {
		*Job
		worked chan bool
	}
	threads = max(threads, 1)
	ahead := threads + threads/2
	waiting := make(chan started, ahead)
	var workers Group
	defer workers.Wait()
	defer close(waiting)
	for range threads {
		workers.Go(func() {
			for s := range waiting {
				s.worked <- workers.Guard(s.Work)
			}
		})
	}
	for queue := []started(nil); ; queue = queue[1:] {
		for len(queue) < ahead {
			s := started{next(), make(chan bool, 1)}
			if s.Job == nil {
				break
			}
			queue = append(queue, s)
			waiting <- s
		}
		if len(queue) == 0 || !<-queue[0].worked {
			return
		}
		queue[0].Finish()
	}
}
