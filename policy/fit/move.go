package fit

import (
	"leadoff/policy"
	"leadoff/policy/internal/batting"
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
		Result:    batting.ResultOf(play),
	}
	advanced := change.To.Bases != m.from.Bases || change.Runs > 0
	change.Cleared = advanced && play.After.Outs == play.Before.Outs
	m.change = tidy(change)
	return m
}

// goesBackward is true of a source's slip, such as a runner or a ball that is taken back.
func (m move) goesBackward() bool {
	c := m.change
	if c.NewBatter || c.To.Outs >= 3 {
		return false
	}
	progress := func(s policy.Spot) int { return batting.Progress(s.Bases, s.Outs, s.Balls, s.Strikes) }
	return !batting.GoesForward(progress(m.from), progress(c.To), c.Runs)
}

// delivery is what the batter saw of a play. The paper's model has only its call.
type delivery struct {
	call   state.Call
	result batting.Result
}

func (m move) delivery() delivery {
	return delivery{call: m.call, result: m.change.Result}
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
	if c.NewBatter {
		c.To.Balls = 0
		c.To.Strikes = 0
	}
	c.Cleared = c.Cleared || c.NewBatter || c.To.Bases == 0
	return c
}

// byTheBook is the plainest change that an outcome and a delivery can make. It
// stands in where the data has no such play.
func byTheBook(from policy.Spot, outcome policy.Outcome, d delivery) policy.Change {
	c := d.change(from)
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

	reached, isHit := basesOfHits[d.result]
	switch {
	case !c.NewBatter:
	case isHit:
		c.To.Bases, c.Runs = afterHit(c.To.Bases, reached)
	case d.call == state.Ball:
		c.To.Bases, c.Runs = c.To.Bases.Walk()
	default:
		c.To.Outs++
	}
	return tidy(c)
}

var basesOfHits = map[batting.Result]state.Base{
	batting.Single:  state.First,
	batting.Double:  state.Second,
	batting.HomeRun: state.Home,
}

// afterHit moves every runner as far as the batter goes.
func afterHit(bases state.Bases, reached state.Base) (after state.Bases, runs int) {
	for range reached {
		var scored int
		bases, scored = bases.Balk()
		runs += scored
	}
	if reached == state.Home {
		runs++
	}
	return bases | reached.Only(), runs
}

// change moves the count, and leaves the runners where they are.
func (d delivery) change(from policy.Spot) policy.Change {
	c := policy.Change{To: from, Throw: d.call == "", Result: d.result}
	c.To.Balls, c.To.Strikes, c.NewBatter = batting.CountAfter(from.Balls, from.Strikes, d.call)
	return c
}
