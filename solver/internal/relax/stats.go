package relax

import "fmt"

// Stats is temporary.
func (r *Relaxation) Stats() string {
	open := 0
	if r.open != nil {
		open = len(r.open.heads)
	}
	return fmt.Sprintf("rows %d cols %d open %d support %d %s", len(r.rows), len(r.columns), open, len(r.point), r.lp.Stats())
}
