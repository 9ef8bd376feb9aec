// Package project has only tests. They hold the repository as a whole to its
// rules: who imports whom, what is exported, and where the manual's links lead.
package project
