package scorer

import (
	"cmp"
	"fmt"

	"leadoff/state"
)

// runnerOn returns a move that advances the runner on a base by one, or a refusal if there is no runner.
func (d *playDraft) runnerOn(base state.Base) (state.Move, error) {
	runner := d.Before.Runner(base)
	switch {
	case base < state.First || base > state.Third:
		return state.Move{}, errBadBase
	case d.Before.Bases() == 0:
		return state.Move{}, refuse("Nobody is on base.")
	case runner.IsZero():
		return state.Move{}, refuse("There is no runner on %s.", base)
	default:
		return state.Move{Runner: runner, From: base, To: base + 1}, nil
	}
}

// runnerAction handles an action on one runner, such as a throw or a steal.
func (d *playDraft) runnerAction() error {
	tap := d.Scoring
	// If there are runners and none can steal, one of them is on third.
	tap.Base = cmp.Or(tap.Base, d.Before.Bases().Stealer(), state.Third)
	move, err := d.runnerOn(tap.Base)
	if err != nil {
		return err
	}

	switch tap.Action {
	case "throw", "step_off":
		return d.disengage()
	case "picked_off":
		move.Out = true
		d.Kind = state.Pickoff
		d.Target = tap.Base
		d.rules.Charge(&d.After, d.Before.Disengagements+1)
		d.addEvent(state.PickedOff, move)
	case "steal":
		d.addEvent(state.Steal, move)
	case "caught_stealing":
		move.Out = true
		d.addEvent(state.CaughtStealing, move)
	case "advance":
		d.addText(fmt.Sprintf("%s takes %s.", move.Runner.Name, move.To))
	default:
		move.Out = true
		d.addText(move.Runner.Name + " is out.")
	}
	return d.moveRunners([]state.Move{move})
}

// disengage handles a throw or a step-off that gets no out. Past the limit it is a balk.
func (d *playDraft) disengage() error {
	d.Kind = state.Pickoff
	d.Target = d.Scoring.Base
	sentence := fmt.Sprintf("Throw to %s.", d.Target)
	if d.Scoring.Action == "step_off" {
		d.Kind = state.StepOff
		sentence = "The pitcher steps off."
	}
	if d.rules.Exhausted(d.Before) {
		return d.balk(state.ForcedBalk)
	}
	d.addText(sentence)
	d.rules.Charge(&d.After, d.Before.Disengagements+1)
	return d.moveRunners(nil)
}

func (d *playDraft) balk(kind state.EventKind) error {
	moves := d.Before.Advance(1)
	if len(moves) == 0 {
		return refuse("There is no balk with the bases empty.")
	}
	for _, move := range moves {
		d.addEvent(kind, move)
	}
	return d.moveRunners(moves)
}

// addEvent adds a running-game event. The first one supplies the play's text.
func (d *playDraft) addEvent(kind state.EventKind, move state.Move) {
	d.Events = append(d.Events, state.Event{Kind: kind, Runner: move.Runner, From: move.From})
	d.Text = d.Events[0].Sentence()
}
