// Package pattern compiles a regular expression when it is first used. Compiling
// them all as the program starts would cost a small tour a tenth of its time.
package pattern

import (
	"regexp"
	"sync"
)

// Lazy returns a function that gives the compiled expression. That panics if the expression is wrong.
func Lazy(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
