package graph

// Cost is a cost in whole units: the input's number times a power of ten.
type Cost int64

// NoCost marks a leg that does not exist. It is above any tour, and two of them
// still add without overflow.
const NoCost Cost = 1 << 61
