package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// licences joins those of Go, of Leaflet and of each module in the program, which ask to go with any copy of it.
func licences() ([]byte, error) {
	modules, err := goTool(nil, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}", program)
	if err != nil {
		return nil, err
	}
	root, err := goTool(nil, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	own, err := goTool(nil, "list", "-m", "-f", "{{.Dir}}")
	if err != nil {
		return nil, err
	}
	leaflet := "Leaflet\t" + filepath.Join(strings.TrimSpace(string(own)), "plugins", "server", "leaflet") + "\n"
	var all []byte
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(modules) + leaflet + "Go\t" + string(root)))) {
		name, folder, isModule := strings.Cut(strings.TrimSpace(line), "\t")
		if !isModule {
			continue
		}
		paths, _ := filepath.Glob(filepath.Join(folder, "LICEN[CS]E*"))
		if len(paths) == 0 {
			return nil, fmt.Errorf("%s has no licence file in %s", name, folder)
		}
		text, err := os.ReadFile(paths[0])
		if err != nil {
			return nil, err
		}
		all = fmt.Appendf(all, "==== %s ====\n\n%s\n", name, text)
	}
	return all, nil
}
