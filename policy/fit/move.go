package fit

import (
	"leadoff/policy"
	"leadoff/state"
)

// move is one observed transition.
type move struct {
	from    policy.Spot // without disengagements, over which transitions are pooled
	outcome policy.Outcome
	call    state.Call // "" for a pickoff throw
	change  policy.Change
}

func moveOf(play *state.Play) move {
	m := move{from: policy.SpotOf(play.Before), outcome: OutcomeOf(play), call: play.Call}
	m.from.Disengagements = 0
	m.change = policy.Change{To: m.from, Throw: play.Kind == state.Pickoff}
	if m.outcome == policy.BackSafely && play.Has(state.ForcedBalk, state.First) {
		return m // to the pooled cell it is one more failed throw; the solver adds the balk
	}
	m.change.To, m.change.Runs, m.change.NewBatter = policy.SpotOf(play.After), max(play.Runs(), 0), play.EndsPlateAppearance
	m.change.Cleared = play.After.Outs == play.Before.Outs && (m.change.To.Bases != m.from.Bases || m.change.Runs > 0)
	m.change = tidy(m.change)
	return m
}

// tidy gives changes that mean the same one form.
func tidy(c policy.Change) policy.Change {
	c.To.Disengagements = 0
	if c.To.Outs >= 3 {
		c.To = policy.Spot{Outs: 3}
	}
	c.Cleared = c.Cleared || c.NewBatter || c.To.Bases == 0
	return c
}

// byTheBook is the plainest change that an outcome and a call can make. It
// stands in where the data has no such play.
func byTheBook(from policy.Spot, outcome policy.Outcome, call state.Call) policy.Change {
	c := policy.Change{To: from, Throw: call == ""}
	switch outcome {
	case policy.Stole:
		c.To.Bases, c.Cleared = state.OnSecond, true
	case policy.PickedOff, policy.Caught:
		c.To.Bases, c.To.Outs = 0, from.Outs+1
	default:
	}
	c.To.Balls, c.To.Strikes, c.NewBatter = countAfter(from, call)
	if c.NewBatter && call == state.Ball {
		c.To.Bases, c.Runs = c.To.Bases.Walk()
	} else if c.NewBatter {
		c.To.Outs++
	}
	return tidy(c)
}

func countAfter(from policy.Spot, call state.Call) (balls, strikes int, newBatter bool) {
	balls, strikes = from.Balls, from.Strikes
	switch call {
	case state.Ball:
		balls++
	case state.Strike:
		strikes++
	case state.Foul:
		strikes = min(strikes+1, 2)
	case state.InPlay:
		return 0, 0, true
	}
	if balls > 3 || strikes > 2 {
		return 0, 0, true
	}
	return balls, strikes, false
}
