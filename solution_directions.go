package graphtsp

// Directions are a tour in English words, with figures that are rounded for people.
type Directions struct {
	// Summary is the tour in one line.
	Summary string `json:"summary"`
	// Visits are the stops in order. A closed tour ends with its first again.
	Visits []Visit `json:"visits"`
}

// Visit is a stop, with the way there from the one before.
type Visit struct {
	ID string `json:"id"`
	// Leg has the figures of that way, such as "1.2 km, 3 min".
	Leg          string        `json:"leg,omitempty"`
	Instructions []Instruction `json:"instructions,omitempty"`
	// Times tells the arrival and departure, if the tour has a clock.
	Times string `json:"times,omitempty"`
	Late  bool   `json:"late,omitempty"`
}

// Instruction is one manoeuvre, such as "Turn left onto Mill Lane", and how far to go after it.
type Instruction struct {
	Text   string `json:"text"`
	Length string `json:"length,omitempty"`
}

// Directions tells a driver how to follow the tour.
func (s *Solution) Directions(units Units) *Directions {
	book := s.roadbook(TourOptions{Units: units})
	d := &Directions{Summary: book.Summary()}
	for _, e := range book.Entries() {
		visit := Visit{ID: e.ID, Leg: e.Leg, Times: e.Times, Late: e.Late}
		for _, instruction := range e.Instructions {
			visit.Instructions = append(visit.Instructions, Instruction{instruction.Text(), instruction.Length})
		}
		d.Visits = append(d.Visits, visit)
	}
	return d
}

// Figures words the tour's cost and measures, such as "length 23.9 km, time 39 min". The function
// spells any other cost in the same way, such as the lower bound.
func (s *Solution) Figures(units Units) (totals string, spell func(cost float64) string) {
	book := s.roadbook(TourOptions{Units: units})
	return book.Totals(), book.Price
}
