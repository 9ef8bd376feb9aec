package cuts

import (
	"os"
	"strconv"
	"strings"
)

var knobs = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Split(os.Getenv("KNOBS"), ",") {
		if k, v, ok := strings.Cut(kv, "="); ok {
			m[k], _ = strconv.ParseFloat(v, 64)
		}
	}
	return m
}()

// Knob is temporary.
func Knob(name string, value float64) float64 {
	if v, ok := knobs[name]; ok {
		return v
	}
	return value
}
