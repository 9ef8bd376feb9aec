package main

import (
	"cmp"
	"runtime/debug"
)

// version names the module's version and the commit, as far as the build recorded them.
func version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(unknown)"
	}
	name := cmp.Or(info.Main.Version, "(devel)")
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			name += ", commit " + setting.Value
		}
	}
	return name
}
