package main

import (
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/graphtsp/graphtsp"
	"github.com/graphtsp/graphtsp/internal/fileio/unpack"
)

// groupNamers returns, for each group, what turns route.gpx into route-VALUE.gpx.
// A value keeps only what is safe in a file's name, and no two get the same one.
func groupNamers(groups []graphtsp.Group) []func(path string) string {
	namers := make([]func(string) string, len(groups))
	taken := map[string]bool{}
	for i, group := range groups {
		safe := safeName(group.Value)
		label := safe
		for n := 2; taken[strings.ToLower(label)]; n++ {
			label = fmt.Sprintf("%s-%d", safe, n)
		}
		taken[strings.ToLower(label)] = true
		namers[i] = func(path string) string { return withLabel(path, label) }
	}
	return namers
}

func safeName(value string) string {
	const longest = 40
	return fmt.Sprintf("%.*s", longest, strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, value))
}

func withLabel(path, label string) string {
	if path == standardStream {
		return path
	}
	plain := unpack.PlainName(path)
	stem := strings.TrimSuffix(strings.TrimSuffix(plain, filepath.Ext(plain)), ".osm")
	return stem + "-" + label + path[len(stem):]
}
