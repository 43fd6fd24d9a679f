package policy

import (
	"fmt"
	"math"
	"slices"

	"leadoff/state"
)

// Outcome is what became of the runner on first on a play.
type Outcome int

// The paper's six outcomes, and Other for the plays where no lead is chosen.
const (
	PickedOff   Outcome = iota // PO+
	BackSafely                 // PO−
	Stole                      // SB+
	Caught                     // SB−
	Interrupted                // GI: he went, and the batter made it moot
	Stayed                     // NG
	Other

	outcomes = Other
)

var outcomeCodes = []string{"PO+", "PO-", "SB+", "SB-", "GI", "NG", "other"}

func (o Outcome) String() string { return outcomeCodes[o] }

// MarshalText writes the paper's code.
func (o Outcome) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads the paper's code.
func (o *Outcome) UnmarshalText(text []byte) error {
	if *o = Outcome(slices.Index(outcomeCodes, string(text))); *o < 0 {
		return fmt.Errorf("unknown outcome %q", text)
	}
	return nil
}

// Outcomes returns the outcomes that a play from s can have.
func (s Spot) Outcomes() []Outcome {
	if s.Decides() {
		return []Outcome{PickedOff, BackSafely, Stole, Caught, Interrupted, Stayed}
	}
	return []Outcome{Other}
}

// Change is where a play leaves the inning. The runs and the end of the plate
// appearance are stated, not inferred from the spots as in the paper, whose
// formula scores a run for a balk at 0-0.
type Change struct {
	// To has three outs if the inning ended. Its disengagements are not used.
	To        Spot `json:"to"`
	Runs      int  `json:"runs,omitempty"`
	NewBatter bool `json:"new_batter,omitempty"`
	// Throw uses up a disengagement. Cleared resets them, and wins over Throw.
	Throw   bool `json:"throw,omitempty"`
	Cleared bool `json:"cleared,omitempty"`
}

// Transition is a change and its probability.
type Transition struct {
	Change
	P float64 `json:"p"`
}

// Cell is what follows an outcome in a spot, pooled over disengagements.
type Cell struct {
	From        Spot         `json:"from"`
	Outcome     Outcome      `json:"outcome"`
	Plays       int          `json:"plays"`
	Transitions []Transition `json:"next"`
}

type cellKey struct {
	from    Spot
	outcome Outcome
}

// follow applies the disengagement limit to a change from a spot. It adds the
// balk only where the chance of a throw is modelled: plain frequencies hold the
// few real balks already, and would have pitchers throw a third time as freely as a first.
func (c Change) follow(from Spot, limit state.Limit) (to Spot, runs int, balk bool) {
	to, runs = c.To, c.Runs
	to.Disengagements = from.Disengagements
	switch {
	case c.Cleared || limit == state.NoLimit:
		to.Disengagements = 0
	case !c.Throw:
	case from.Disengagements < limit.Counted():
		to.Disengagements++
	case to.Outs == from.Outs && from.Decides():
		bases, scored := to.Bases.Balk()
		to.Bases, to.Disengagements = bases, 0
		return to, runs + scored, true
	}
	return to, runs, false
}

func (m *Model) transitions(from Spot, outcome Outcome) []Transition {
	from.Disengagements = 0
	return m.cells[cellKey{from, outcome}]
}

func (m *Model) indexCells() error {
	m.cells = make(map[cellKey][]Transition, len(m.Cells))
	for _, cell := range m.Cells {
		total := 0.0
		for _, t := range cell.Transitions {
			if !t.To.valid() || t.To.Outs < cell.From.Outs || t.Runs < 0 || t.Runs > 8 || !(t.P > 0) {
				return fmt.Errorf("%s, %s: impossible transition", cell.From, cell.Outcome)
			}
			total += t.P
		}
		if math.Abs(total-1) > 1e-4 {
			return fmt.Errorf("%s, %s: probabilities add up to %g", cell.From, cell.Outcome, total)
		}
		exact := slices.Clone(cell.Transitions)
		for i := range exact {
			exact[i].P /= total
		}
		m.cells[cellKey{cell.From, cell.Outcome}] = exact
	}
	return m.checkInningsEnd()
}

// checkInningsEnd is the paper's assumption that makes the values finite.
func (m *Model) checkInningsEnd() error {
	var ends [spots + 1]bool
	ends[inningOver] = true
	open := slices.Collect(Spots(state.NoLimit))
	for len(open) > 0 {
		var still []Spot
		for _, from := range slices.Backward(open) {
			for _, outcome := range from.Outcomes() {
				next := m.transitions(from, outcome)
				if next == nil {
					return fmt.Errorf("%s, %s: no transitions", from, outcome)
				}
				if outcome >= Stayed && slices.ContainsFunc(next, func(t Transition) bool {
					to, _, _ := t.follow(from, state.NoLimit)
					return ends[to.index()]
				}) {
					ends[from.index()] = true
				}
			}
			if !ends[from.index()] {
				still = slices.Insert(still, 0, from)
			}
		}
		if len(still) == len(open) {
			return fmt.Errorf("%s: the inning can never end", open[0])
		}
		open = still
	}
	return nil
}
