package scorer

import (
	"cmp"
	"fmt"

	"leadoff/state"
)

// runnerOn returns the move of the runner on a base to the next.
func (e *entry) runnerOn(base state.Base) (state.Move, error) {
	runner := e.Before.Runner(base)
	switch {
	case base < state.First || base > state.Third:
		return state.Move{}, errNoBase
	case e.Before.Bases() == 0:
		return state.Move{}, refuse("Nobody is on base.")
	case runner.IsZero():
		return state.Move{}, refuse("There is no runner on %s.", base)
	default:
		return state.Move{Runner: runner, From: base, To: base + 1}, nil
	}
}

func (e *entry) onRunner() error {
	tap := e.Scoring
	tap.Base = cmp.Or(tap.Base, e.Before.Bases().Stealer(), state.Third)
	move, err := e.runnerOn(tap.Base)
	if err != nil {
		return err
	}

	switch tap.Action {
	case "throw", "step_off":
		return e.disengage()
	case "picked_off":
		move.Out = true
		e.Kind = state.Pickoff
		e.Target = tap.Base
		e.rules.Charge(&e.After, e.Before.Disengagements+1)
		e.note(state.PickedOff, move)
	case "steal":
		e.note(state.Steal, move)
	case "caught_stealing":
		move.Out = true
		e.note(state.CaughtStealing, move)
	case "advance":
		e.say(fmt.Sprintf("%s takes %s.", move.Runner.Name, move.To))
	default:
		move.Out = true
		e.say(move.Runner.Name + " is out.")
	}
	return e.move([]state.Move{move})
}

// disengage is a throw or a step-off that gets nobody.
func (e *entry) disengage() error {
	e.Kind = state.Pickoff
	e.Target = e.Scoring.Base
	sentence := fmt.Sprintf("Throw to %s.", e.Target)
	if e.Scoring.Action == "step_off" {
		e.Kind = state.StepOff
		sentence = "The pitcher steps off."
	}
	if e.rules.Exhausted(e.Before) {
		return e.balk(state.ForcedBalk)
	}
	e.say(sentence)
	e.rules.Charge(&e.After, e.Before.Disengagements+1)
	return e.move(nil)
}

func (e *entry) balk(kind state.EventKind) error {
	moves := e.Before.Advance(1)
	if len(moves) == 0 {
		return refuse("There is no balk with the bases empty.")
	}
	for _, move := range moves {
		e.note(kind, move)
	}
	return e.move(moves)
}

// note adds an event. The first one is the play's text.
func (e *entry) note(kind state.EventKind, move state.Move) {
	e.Events = append(e.Events, state.Event{Kind: kind, Runner: move.Runner, From: move.From})
	e.Text = e.Events[0].Sentence()
}
