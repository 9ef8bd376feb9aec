package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// largeMaps solves on joined copies of the city and annotates them, and strips them.
func (c *config) largeMaps(ctx context.Context) ([]instance, error) {
	var all []instance
	annotated := filepath.Join(c.scratch, "tour.osm.pbf")
	for copies := range strings.SplitSeq(c.copies, ",") {
		path, err := c.joinedCopies(ctx, copies)
		if err != nil {
			return nil, err
		}
		for _, size := range c.sizes("20") {
			for _, in := range c.sampled(copies+"-copies", size, path) {
				in.group, in.outputs, in.osm = copies+" copies, "+in.group, []string{"-o", annotated}, path
				all = append(all, in)
			}
		}
		all = append(all, instance{
			name: copies + "-copies-strip", group: copies + " copies, strip", osm: path,
			command: []string{"strip", path, "-o", filepath.Join(c.scratch, "stripped.osm.pbf")},
		})
	}
	return all, nil
}

// joinedCopies returns the path of a map of so many copies of the city, which it makes unless it was kept.
func (c *config) joinedCopies(ctx context.Context, copies string) (string, error) {
	n, err := strconv.Atoi(copies)
	if err != nil || n < 1 {
		return "", fmt.Errorf("%q is no number of copies", copies)
	}
	path := filepath.Join(cmp.Or(c.keep, c.scratch), fmt.Sprintf("%s-%d.osm.pbf", mapName(c.city()), n))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return "", err
	}
	if err := c.writeCopies(ctx, c.city(), n, path+".part"); err != nil {
		return "", err
	}
	return path, os.Rename(path+".part", path)
}
