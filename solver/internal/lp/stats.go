package lp

import "fmt"

// Stats is temporary.
func (p *LP) Stats() string {
	n := 0
	for _, r := range p.rows {
		n += len(r)
	}
	return fmt.Sprintf("nnz %d L %d U %d added %d/%d", n, len(p.lu.lRows.terms), len(p.lu.uRows.terms), p.lu.addedTerms(), len(p.lu.retired))
}
