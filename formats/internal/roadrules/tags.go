package roadrules

import (
	"iter"
	"slices"
	"strings"
)

// Tag is one key of a way, a node or a relation, with its value.
type Tag struct{ Key, Value string }

func (t Tag) String() string { return t.Key + "=" + t.Value }

// Tags are those of one object. The rules only read them.
type Tags []Tag

// Get returns the value of the key that the parts spell together, or "".
func (t Tags) Get(parts ...string) string {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	for i := range t {
		if len(t[i].Key) == length && spells(t[i].Key, parts) {
			return t[i].Value
		}
	}
	return ""
}

func spells(key string, parts []string) bool {
	for _, part := range parts {
		rest, ok := strings.CutPrefix(key, part)
		if !ok {
			return false
		}
		key = rest
	}
	return true
}

func (t Tags) hasAny(wanted []Tag) bool {
	return slices.ContainsFunc(t, func(tag Tag) bool { return slices.Contains(wanted, tag) })
}

// hasFamily reports whether any key starts with this one, which spares looking up rare keys one by one.
func (t Tags) hasFamily(key string) bool {
	return slices.ContainsFunc(t, func(tag Tag) bool { return strings.HasPrefix(tag.Key, key) })
}

// mentions does the same for text anywhere in a key.
func (t Tags) mentions(text string) bool {
	return slices.ContainsFunc(t, func(tag Tag) bool { return strings.Contains(tag.Key, text) })
}

// items yields the parts of a value such as "a; b".
func items(value string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for more := value != ""; more; {
			var item string
			item, value, more = strings.Cut(value, ";")
			if !yield(strings.TrimSpace(item)) {
				return
			}
		}
	}
}
