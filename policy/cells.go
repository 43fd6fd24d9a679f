package policy

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// mostRunsOnAPlay is twice what the rules allow, since a source may put an earlier play's runs on a later one.
const mostRunsOnAPlay = 8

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
		if m.hasHitters() && slices.ContainsFunc(transitions, cell.breaksTheTurn) {
			return fmt.Errorf("%s, %s: a transition does not fit its plate appearance", cell.From, cell.Outcome)
		}
		m.cells[cellKey{from: cell.From, outcome: cell.Outcome}] = transitions
	}
	if m.hasHitters() {
		if err := m.checkInningsEnd(plainFrequencies); err != nil {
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

// exactTransitions undoes the file's rounding, so that the probabilities add up to 1.
func (c *Cell) exactTransitions() ([]Transition, error) {
	total := 0.0
	for _, t := range c.Transitions {
		possible := t.To.valid() && t.To.Outs >= c.From.Outs && t.Runs >= 0 && t.Runs <= mostRunsOnAPlay && t.P > 0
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

// breaksTheTurn reports whether a transition would keep a plate appearance from being solved in one pass.
func (c *Cell) breaksTheTurn(t Transition) bool {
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

// checkInningsEnd is the paper's assumption that makes the values finite.
func (m *Model) checkInningsEnd(key processKey) error {
	open := slices.Collect(Spots(key.limit))
	for _, from := range open {
		for _, outcome := range key.outcomes(from) {
			if m.transitions(from, outcome) == nil {
				return fmt.Errorf("%s, %s: no transitions", from, outcome)
			}
		}
	}

	// Late spots come first, since they are the ones that lead straight to the end.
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

// leadsTo reports whether a play can reach one of some spots, with the runner staying put.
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
