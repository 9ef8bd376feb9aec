//go:build !linux

package main

const spacerBytes = 0

// preferHugePages has nothing to ask of other systems.
func preferHugePages() {}
