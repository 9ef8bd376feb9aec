// Package tally gathers what a reader ignored into one warning for each kind.
package tally

import (
	"fmt"
	"slices"
	"strings"
)

// examples is how many objects a warning names.
const examples = 3

type kind struct {
	what  string
	count int
	first []string
	last  string
}

// Warnings counts objects by what happened to them. The zero value is empty.
type Warnings struct{ kinds []kind }

// Add counts an object, such as "way 12". One that is added twice running counts once.
func (w *Warnings) Add(what, object string) {
	i := slices.IndexFunc(w.kinds, func(k kind) bool { return k.what == what })
	if i < 0 {
		i, w.kinds = len(w.kinds), append(w.kinds, kind{what: what})
	}
	k := &w.kinds[i]
	if k.last == object {
		return
	}
	k.count, k.last = k.count+1, object
	if len(k.first) < examples {
		k.first = append(k.first, object)
	}
}

// List returns a message for each kind, in the order in which they first came up.
func (w *Warnings) List() []string {
	var messages []string
	for _, k := range w.kinds {
		message := k.what + ": " + strings.Join(k.first, ", ")
		if more := k.count - len(k.first); more > 0 {
			message += fmt.Sprintf(" and %d more", more)
		}
		messages = append(messages, message)
	}
	return messages
}
