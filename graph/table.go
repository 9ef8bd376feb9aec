package graph

import (
	"iter"
	"maps"
	"slices"
)

// Type is the declared type of an attribute. Values are given as text whatever
// their type, so that no digit is lost.
type Type uint8

// The attribute types.
const (
	String Type = iota
	Int
	Float
	Bool // "true" or "false" in any case, "1" or "0"
	JSON // each value is JSON text: a list, an object, or a mix of types
)

// Table holds named attributes for numbered rows. The zero value is empty.
type Table struct {
	columns []*Column
	byName  map[string]*Column
	// expected is about how many rows there will be, or 0.
	expected int
}

// Columns lists the attributes in the order in which they were added.
func (t *Table) Columns() []*Column { return t.columns }

// Column returns the attribute of this name, or nil. A nil Column has no values.
func (t *Table) Column(name string) *Column { return t.byName[name] }

// Add returns the attribute of this name, which it first adds with this type if missing.
func (t *Table) Add(name string, typ Type) *Column {
	if c := t.byName[name]; c != nil {
		return c
	}
	if t.byName == nil {
		t.byName = map[string]*Column{}
	}
	c := &Column{Name: name, Type: typ, expected: t.expected}
	t.byName[name] = c
	t.columns = append(t.columns, c)
	return c
}

// Column is one attribute. A row may have no value, which differs from "".
type Column struct {
	Name string
	Type Type

	dense           []string
	present         []bool
	sparse          map[int]string // keeps memory in step with the values when few rows have one
	count, expected int
	// computed, if not nil, takes the place of dense and sparse.
	computed *Computed
}

// maxRowsPerValue is how thinly filled the dense part of a column may be.
const maxRowsPerValue = 16

// Set gives a row its value.
func (c *Column) Set(row int, value string) {
	if row == len(c.dense) && row < cap(c.dense) && c.sparse == nil {
		c.dense, c.present, c.count = append(c.dense, value), append(c.present, true), c.count+1
		return
	}
	if c.computed != nil {
		c.store()
	}
	if _, had := c.Get(row); !had {
		c.count++
	}
	if row >= len(c.dense) && row >= maxRowsPerValue*c.count {
		if c.sparse == nil {
			c.sparse = map[int]string{}
		}
		c.sparse[row] = value
		return
	}
	for row >= len(c.dense) {
		c.makeRoom()
		c.dense, c.present = append(c.dense, ""), append(c.present, false)
	}
	c.dense[row], c.present[row] = value, true
	if c.sparse != nil {
		delete(c.sparse, row)
	}
}

// makeRoom grows a full column in large steps, which leave far less garbage than append's.
func (c *Column) makeRoom() {
	if n := len(c.dense); n == cap(c.dense) {
		room := 2*n + 1
		if n < c.expected {
			room = min(c.expected, maxRowsPerValue*room)
		}
		c.dense, c.present = append(make([]string, 0, room), c.dense...), append(make([]bool, 0, room), c.present...)
	}
}

// Get returns a row's value, if it has one.
func (c *Column) Get(row int) (string, bool) {
	if c == nil {
		return "", false
	}
	if row < len(c.dense) && c.present[row] {
		return c.dense[row], true
	}
	if c.computed != nil && row < c.computed.Rows {
		return c.computed.Get(row)
	}
	if c.sparse == nil {
		return "", false
	}
	value, ok := c.sparse[row]
	return value, ok
}

// Count returns the number of rows that have a value.
func (c *Column) Count() int {
	if c == nil {
		return 0
	}
	return c.count
}

// All yields the rows that have a value, in order. The caller may change their values meanwhile.
func (c *Column) All() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		if c == nil {
			return
		}
		for row := range c.candidates() {
			if value, ok := c.Get(row); ok && !yield(row, value) {
				return
			}
		}
	}
}

// candidates yields, in order, rows among which are all that have a value now.
func (c *Column) candidates() iter.Seq[int] {
	if c.computed != nil {
		rows := c.computed.Rows
		return func(yield func(int) bool) {
			for row := range rows {
				if !yield(row) {
					return
				}
			}
		}
	}
	rows := slices.AppendSeq(make([]int, 0, c.count), maps.Keys(c.sparse))
	for row, present := range c.present {
		if present {
			rows = append(rows, row)
		}
	}
	slices.Sort(rows)
	return slices.Values(rows)
}
