package policy

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// Spot is a state of the model: a situation without its players, inning or score.
type Spot struct {
	Bases          state.Bases `json:"bases"`
	Outs           int         `json:"outs"`
	Balls          int         `json:"balls"`
	Strikes        int         `json:"strikes"`
	Disengagements int         `json:"disengagements,omitempty"`
}

// spots is the number of spots. inningOver is the index that follows the last of them.
const (
	spots      = 3 * 4 * 3 * 3 * 8
	inningOver = spots
)

// SpotOf returns a situation's spot.
func SpotOf(s state.Situation) Spot {
	return Spot{s.Bases(), s.Outs, s.Balls, s.Strikes, s.Disengagements}
}

// Decides reports whether the runner has a lead to choose in the paper's game:
// he is alone on first, and not bound to go on a full count with two outs.
func (s Spot) Decides() bool { return s.Bases == state.OnFirst && !s.runnersGo() }

func (s Spot) runnersGo() bool {
	return s.Bases.Has(state.First) && s.Outs == 2 && s.fullCount()
}

func (s Spot) fullCount() bool { return s.Balls == 3 && s.Strikes == 2 }

func (s Spot) String() string {
	return fmt.Sprintf("bases %s, %d out, %d-%d", s.Bases, s.Outs, s.Balls, s.Strikes)
}

// index returns the spot's position in a values array. It increases as an inning goes on, except
// for a new batter, so a sweep from the highest index down computes most values after those that
// they depend on.
func (s Spot) index() int {
	if s.Outs >= 3 {
		return inningOver
	}
	return (((s.Outs*4+s.Balls)*3+s.Strikes)*3+s.Disengagements)*8 + int(s.Bases)
}

// spotAt undoes index.
func spotAt(i int) Spot {
	return Spot{Bases: state.Bases(i % 8), Disengagements: i / 8 % 3, Strikes: i / 24 % 3, Balls: i / 72 % 4, Outs: i / 288}
}

func (s Spot) progress() int {
	return batting.Progress(s.Bases, s.Outs, s.Balls, s.Strikes)
}

func (s Spot) valid() bool {
	return s.Bases < 8 && s.Outs >= 0 && s.Outs <= 3 && s.Balls >= 0 && s.Balls <= 3 && s.Strikes >= 0 && s.Strikes <= 2
}

// Spots yields every spot that can occur under a limit, in order of outs,
// balls, strikes, disengagements and bases.
func Spots(limit state.Limit) iter.Seq[Spot] {
	return func(yield func(Spot) bool) {
		for i := range spots {
			if s := spotAt(i); s.Disengagements <= limit.Counted() && !yield(s) {
				return
			}
		}
	}
}

// Outcome is what became of the runner on first on a play.
type Outcome int

// The paper's six outcomes, and Other for the plays where no lead is chosen.
const (
	PickedOff   Outcome = iota // PO+
	BackSafely                 // PO−
	Stole                      // SB+
	Caught                     // SB−
	Interrupted                // GI: he went, but the batter's result meant that there was no attempt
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
	*o = Outcome(slices.Index(outcomeCodes, string(text)))
	if *o < 0 {
		return fmt.Errorf("unknown outcome %q", text)
	}
	return nil
}

// Outcomes returns the outcomes that a play from s can have in the paper's game.
func (s Spot) Outcomes() []Outcome {
	return processKey{bases: state.OnFirst}.outcomes(s)
}

func (k processKey) outcomes(s Spot) []Outcome {
	if k.decides(s) {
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
	// Throw uses up a disengagement. Cleared resets the count, and takes precedence over Throw.
	Throw   bool `json:"throw,omitempty"`
	Cleared bool `json:"cleared,omitempty"`
	// Result is what the pitch did for the batter, in a model that has hitters.
	Result batting.Result `json:"result,omitempty"`
}

// Transition is a change and its probability.
type Transition struct {
	Change
	P float64 `json:"p"`
}

// Cell is what follows an outcome in a spot, pooled over disengagements. In a
// model that gives leads on first and third, those bases and first alone each
// have cells for the six outcomes, and one for Other that pools all six.
type Cell struct {
	From        Spot         `json:"from"`
	Outcome     Outcome      `json:"outcome"`
	Plays       int          `json:"plays"`
	Transitions []Transition `json:"next"`
}

// follow applies a change to a spot, enforcing the disengagement limit. It adds the forced balk
// only at decisions, where throws are modelled. Observed frequencies already include the few real
// balks, and would have pitchers make a third throw as readily as a first.
func (k processKey) follow(from Spot, c Change) (to Spot, runs int, balk bool) {
	to = c.To
	to.Disengagements = from.Disengagements
	switch {
	case c.Cleared || k.limit == state.NoLimit:
		to.Disengagements = 0
	case !c.Throw:
	case from.Disengagements < k.limit.Counted():
		to.Disengagements++
	case to.Outs == from.Outs && k.decides(from):
		bases, scored := to.Bases.Balk()
		to.Bases = bases
		to.Disengagements = 0
		return to, c.Runs + scored, true
	}
	return to, c.Runs, false
}

// maxPlayRuns is twice what the rules allow, since a source may credit an earlier play's runs to a
// later one.
const maxPlayRuns = 8

type cellKey struct {
	from    Spot
	outcome Outcome
}

func (m *Model) transitions(from Spot, outcome Outcome) []Transition {
	from.Disengagements = 0
	return m.cells[cellKey{from: from, outcome: outcome}]
}

// hasLeadOn reports whether the model gives a lead with runners on these bases.
func (m *Model) hasLeadOn(bases state.Bases) bool {
	if bases == firstAndThird {
		return int(StealWithThird) < len(m.Components) && m.transitions(Spot{Bases: bases}, Stayed) != nil
	}
	return bases == state.OnFirst
}

func (m *Model) indexCells() error {
	m.cells = make(map[cellKey][]Transition, len(m.Cells))
	for _, cell := range m.Cells {
		transitions, err := cell.exactTransitions()
		if err != nil {
			return fmt.Errorf("%s, %s: %w", cell.From, cell.Outcome, err)
		}
		if m.hasHitters() && slices.ContainsFunc(transitions, cell.isInconsistent) {
			return fmt.Errorf("%s, %s: a transition is inconsistent with its plate appearance", cell.From, cell.Outcome)
		}
		m.cells[cellKey{from: cell.From, outcome: cell.Outcome}] = transitions
	}
	if m.hasHitters() {
		if err := m.checkInningsEnd(observedFrequencies); err != nil {
			return err
		}
	}
	for _, bases := range []state.Bases{state.OnFirst, firstAndThird} {
		if !m.hasLeadOn(bases) {
			continue
		}
		if err := m.checkInningsEnd(processKey{limit: state.NoLimit, bases: bases}); err != nil {
			return err
		}
	}
	return nil
}

// exactTransitions validates a cell's transitions and rescales them to sum to 1, which undoes the
// file's rounding.
func (c *Cell) exactTransitions() ([]Transition, error) {
	total := 0.0
	for _, t := range c.Transitions {
		possible := t.To.valid() && t.To.Outs >= c.From.Outs && t.Runs >= 0 && t.Runs <= maxPlayRuns && t.P > 0
		if !possible {
			return nil, errors.New("impossible transition")
		}
		total += t.P
	}
	if math.Abs(total-1) > 1e-4 {
		return nil, fmt.Errorf("probabilities add up to %g", total)
	}
	exact := slices.Clone(c.Transitions)
	for i := range exact {
		exact[i].P /= total
	}
	return exact, nil
}

// isInconsistent reports whether a transition contradicts its own result or moves a plate
// appearance backward. Either would break the solver's single pass.
func (c *Cell) isInconsistent(t Transition) bool {
	switch {
	case t.NewBatter != t.Result.Ends():
		return true
	case t.To.Outs >= 3:
		return false
	case t.NewBatter:
		return t.To.Balls+t.To.Strikes > 0
	default:
		return !c.From.valid() || !batting.GoesForward(c.From.progress(), t.To.progress(), t.Runs)
	}
}

// checkInningsEnd checks that the inning can end from every spot. The paper assumes this, and
// without it the values would be infinite.
func (m *Model) checkInningsEnd(key processKey) error {
	open := slices.Collect(Spots(key.limit))
	for _, from := range open {
		for _, outcome := range key.outcomes(from) {
			if m.transitions(from, outcome) == nil {
				return fmt.Errorf("%s, %s: no transitions", from, outcome)
			}
		}
	}

	// Check late spots first: they lead straight to the end, so fewer passes are needed.
	slices.Reverse(open)
	var canEnd [spots + 1]bool
	canEnd[inningOver] = true
	for len(open) > 0 {
		before := len(open)
		open = slices.DeleteFunc(open, func(from Spot) bool {
			canEnd[from.index()] = m.leadsTo(key, from, &canEnd)
			return canEnd[from.index()]
		})
		if len(open) == before {
			return fmt.Errorf("%s: the inning can never end", open[len(open)-1])
		}
	}
	return nil
}

// leadsTo reports whether one play can reach any of the target spots without the runner going.
func (m *Model) leadsTo(key processKey, from Spot, targets *[spots + 1]bool) bool {
	outcome := Other
	if key.decides(from) {
		outcome = Stayed
	}
	return slices.ContainsFunc(m.transitions(from, outcome), func(t Transition) bool {
		to, _, _ := key.follow(from, t.Change)
		return targets[to.index()]
	})
}

// spotUnder returns a situation's spot with its disengagements adjusted to the rules, since they
// may have been counted under another limit.
func spotUnder(rules state.Rules, s state.Situation) Spot {
	rules.Charge(&s, s.Disengagements)
	return SpotOf(s)
}
