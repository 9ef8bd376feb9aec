// Package noose is the dynamic program of Marx, Pilipczuk and Pilipczuk
// (Lemma 5.23). A state says how the paths that cover a set of stops end; states
// grow by taking in one stop's legs, or by joining two sets. Only states that
// are reached are made.
//
// The program runs over one decomposition of a sparse set of legs, to finish a
// node of branch and cut ([NewFinisher]) or to combine tours ([Merge], after
// Cook and Seymour, 2003), and over a whole family of sets as published
// ([OverFamily]). It is exact for any decomposition: nooses only make it small.
package noose
