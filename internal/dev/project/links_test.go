package project

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fenced      = regexp.MustCompile("(?ms)^```.*?^```")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors lists what a page's headings are called in a link.
func anchors(page string) (all []string) {
	for _, match := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return all
}

func TestTheArchitecturePageNamesFilesThatExist(t *testing.T) {
	root, _ := filesEnding(t, ".md")
	paths := regexp.MustCompile("`([a-z_/*]+(?:/|\\.go))`").FindAllStringSubmatch(read(t, root, "docs/architecture.md"), -1)
	for _, match := range paths {
		found, _ := fs.Glob(root, path.Clean(match[1]))
		if len(found) == 0 && !slices.Contains([]string{"verb_part.go", "annotate.go", "dist/"}, match[1]) {
			t.Errorf("there is no %s", match[1])
		}
	}
	if len(paths) == 0 {
		t.Error("the page names no file")
	}
}

func TestLinksLeadSomewhereAndTheReadmeListsEveryPage(t *testing.T) {
	root, pages := filesEnding(t, ".md")
	listed := map[string]bool{"README.md": true}
	for _, page := range pages {
		prose := inlineCode.ReplaceAllString(fenced.ReplaceAllString(read(t, root, page), ""), "")
		for _, match := range link.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			target, anchor, _ := strings.Cut(match[1], "#")
			if target == "" {
				target = path.Base(page)
			}
			target = path.Join(path.Dir(page), target)
			if _, err := fs.Stat(root, target); err != nil || anchor != "" && !slices.Contains(anchors(read(t, root, target)), anchor) {
				t.Errorf("%s links to %s, which is not there", page, match[1])
			}
			listed[target] = listed[target] || page == "README.md"
		}
	}
	for _, page := range pages {
		if strings.HasPrefix(page, "docs/") && !listed[page] {
			t.Errorf("the README does not list %s", page)
		}
	}
}
