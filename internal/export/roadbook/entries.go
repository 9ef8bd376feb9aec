package roadbook

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/directions"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
	"github.com/graphtsp/graphtsp/internal/export/units"
)

// Entry is one visit, with the way there from the one before.
type Entry struct {
	graph.Stop
	// Number counts the stops from 1. The end of a closed tour has 1 again.
	Number int
	// Leg and SoFar are the figures from the visit before and from the start. The start has neither.
	Leg, SoFar   string
	Instructions []Instruction
	// Times is "" for a tour without a clock.
	Times string
	Late  bool
}

// Instruction is a step of the directions, in words.
type Instruction struct {
	*directions.Step
	// Length is how far to go after the manoeuvre, or "".
	Length string
}

// Sentence words the instruction with its length.
func (i Instruction) Sentence() string {
	if i.Length == "" {
		return i.Text()
	}
	return i.Text() + " [" + i.Length + "]"
}

// Entries lists the visits. Their Fields leave out empty values, and are not repeated at the end of a closed tour.
func (b *Book) Entries() (entries []Entry) {
	var cost float64
	var sum itinerary.Travel
	for i, stop := range b.Visits() {
		e := Entry{Stop: stop, Number: i%len(b.Tour.Stops) + 1}
		e.Fields = slices.DeleteFunc(slices.Clone(stop.Fields), func(f graph.Field) bool { return f.Value == "" || i == len(b.Tour.Stops) })
		if i > 0 {
			leg := &b.Legs[i-1]
			cost, sum.Distance, sum.Seconds = cost+leg.Cost, sum.Distance+leg.Distance, sum.Seconds+leg.Seconds
			e.Leg, e.SoFar, e.Instructions = b.brief(leg.Cost, leg.Travel), b.brief(cost, sum), b.Instructions(i-1)
		}
		if b.Clock != nil {
			e.Times, e.Late = times(b.Clock[i], i == 0), b.Clock[i].Late > 0
		}
		entries = append(entries, e)
	}
	return entries
}

// Instructions words the directions of one leg.
func (b *Book) Instructions(leg int) []Instruction {
	steps := b.Directions()[leg]
	instructions := make([]Instruction, len(steps))
	for i := range steps {
		instructions[i].Step = &steps[i]
		if len(steps[i].Walk) > 0 {
			instructions[i].Length = b.Distance(steps[i].Distance)
		}
	}
	return instructions
}

func times(t itinerary.Times, start bool) string {
	arrive, begin, leave := units.Clock(t.Arrive), units.Clock(t.Begin), units.Clock(t.Leave)
	if start {
		return "leave " + leave
	}
	parts := []string{"arrive " + arrive}
	if t.Late > 0 {
		parts = append(parts, units.Duration(t.Late)+" late")
	}
	if begin != arrive {
		parts = append(parts, "wait until "+begin)
	}
	if leave != begin {
		parts = append(parts, "leave "+leave)
	}
	return strings.Join(parts, ", ")
}
