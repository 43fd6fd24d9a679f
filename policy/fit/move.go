package fit

import (
	"leadoff/policy"
	"leadoff/state"
)

// move is one observed transition.
type move struct {
	// from has no disengagements, over which transitions are pooled.
	from    policy.Spot
	outcome policy.Outcome
	// call is "" for a pickoff throw.
	call   state.Call
	change policy.Change
	// forcedBalk is set if the throw was one too many.
	forcedBalk bool
}

func moveOf(play *state.Play) move {
	m := move{
		from:       policy.SpotOf(play.Before),
		outcome:    leadOutcome(play),
		call:       play.Call,
		forcedBalk: play.Has(state.ForcedBalk, state.First),
	}
	m.from.Disengagements = 0

	change := policy.Change{
		To:        policy.SpotOf(play.After),
		Runs:      max(play.Runs(), 0),
		NewBatter: play.EndsPlateAppearance,
		Throw:     play.Kind == state.Pickoff,
	}
	advanced := change.To.Bases != m.from.Bases || change.Runs > 0
	change.Cleared = advanced && play.After.Outs == play.Before.Outs
	m.change = tidy(change)
	return m
}

// under returns the move as the cell of one outcome counts it: its own, or Other.
func (m move) under(outcome policy.Outcome) move {
	m.outcome = outcome
	if outcome == policy.BackSafely && m.forcedBalk {
		// To a cell that pools all throws it is one more that failed, and the solver adds the balk.
		m.change = policy.Change{To: m.from, Throw: true}
	}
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
	others := from.Bases &^ state.OnFirst
	switch outcome {
	case policy.Stole:
		c.To.Bases = others | state.OnSecond
		c.Cleared = true
	case policy.PickedOff, policy.Caught:
		c.To.Bases = others
		c.To.Outs++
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
	balls = from.Balls
	strikes = from.Strikes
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
