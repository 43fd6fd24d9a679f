package scorer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/state"
)

// runnerResults are the actions that advance or retire one runner.
var runnerResults = []string{"steal", "caught_stealing", "caught_but_safe", "picked_off", "picked_off_going", "advance", "runner_out"}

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

// subject returns a move that advances the runner whom the tap is about.
func (d *playDraft) subject() (state.Move, error) {
	// If there are runners and none can steal, one of them is on third.
	d.defaultBase(cmp.Or(d.Before.Bases().Stealer(), state.Third))
	return d.runnerOn(d.Scoring.Base)
}

// runnerResult handles a steal, a pickoff, or another advance or out of one runner.
func (d *playDraft) runnerResult() error {
	move, err := d.subject()
	if err != nil {
		return err
	}
	action := d.Scoring.Action
	move.Out = action != "steal" && action != "advance" && action != "caught_but_safe"
	// The scorer's mark overrules the key that he pressed.
	end := *d.Scoring.Runners.From(move.From)
	isOut := end == out || end == "" && move.Out

	switch action {
	case "steal":
		d.addEvent(state.Event{Kind: state.Steal}, move)
	case "caught_stealing", "caught_but_safe":
		d.addEvent(state.Event{Kind: state.CaughtStealing, SafeOnError: !isOut}, move)
	case "picked_off", "picked_off_going":
		if !isOut && destinations[end] == move.From {
			// He got back, so it was only a throw.
			return d.disengage()
		}
		d.pickoff(move, isOut)
	case "advance":
		d.addText(fmt.Sprintf("%s takes %s.", move.Runner.Name, move.To))
	default:
		d.addText(move.Runner.Name + " is out.")
	}
	if err := d.moveRunners([]state.Move{move}); err != nil {
		return err
	}
	d.keepCountAfterAnOut()
	return nil
}

// pickoff records a throw that had the runner out, unless an error let him advance.
func (d *playDraft) pickoff(move state.Move, isOut bool) {
	d.Kind = state.Pickoff
	d.Target = move.From
	d.rules.Charge(&d.After, d.Before.Disengagements+1)
	switch isGoing := d.Scoring.Action == "picked_off_going"; {
	case isOut:
		d.addEvent(state.Event{Kind: state.PickedOff, Going: isGoing}, move)
	case isGoing:
		d.addEvent(state.Event{Kind: state.CaughtStealing, SafeOnError: true}, move)
	default:
		d.addText(fmt.Sprintf("Throw to %s.", d.Target))
	}
}

// keepCountAfterAnOut applies one rule to a play that is entered as a tap for each runner, and to
// one that is entered at once: an advance does not reset the disengagements if another runner was out.
func (d *playDraft) keepCountAfterAnOut() {
	if d.Kind == state.Pickoff || d.After.Bases() == 0 {
		// A throw begins a new play.
		return
	}
	start := d.Before
	runner := start.Runner(d.Scoring.Base)
	for _, play := range slices.Backward(d.builder.game.Plays) {
		tap := play.Scoring
		if !belongsToHalf(tap) {
			continue
		}
		if tap == nil || !slices.Contains(runnerResults, tap.Action) || play.Before.BaseOf(runner) != d.Scoring.Base {
			break
		}
		start = play.Before
		if play.Kind == state.Pickoff {
			start.Disengagements++
			break
		}
	}
	if d.After.Outs > start.Outs {
		d.rules.Charge(&d.After, start.Disengagements)
	}
}

// disengage handles a throw or a step-off that gets no out. Past the limit it is a balk.
func (d *playDraft) disengage() error {
	move, err := d.subject()
	if err != nil {
		return err
	}
	d.Kind = state.Pickoff
	d.Target = move.From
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

// looseBall handles a wild pitch or a passed ball. Like a steal, it is entered after its pitch, and leaves the count alone.
func (d *playDraft) looseBall() error {
	if d.Before.Bases() == 0 {
		return refuse("Nobody is on base.")
	}
	d.addText(words.Capitalised(strings.ReplaceAll(d.Scoring.Action, "_", " ")) + ".")
	return d.moveRunners(d.Before.Advance(1))
}

func (d *playDraft) balk(kind state.EventKind) error {
	moves := d.Before.Advance(1)
	if len(moves) == 0 {
		return refuse("There is no balk with the bases empty.")
	}
	for _, move := range moves {
		d.addEvent(state.Event{Kind: kind}, move)
	}
	return d.moveRunners(moves)
}

// addEvent adds a running-game event for a move's runner. The first one supplies the play's text.
func (d *playDraft) addEvent(event state.Event, move state.Move) {
	event.Runner = move.Runner
	event.From = move.From
	d.Events = append(d.Events, event)
	d.Text = d.Events[0].Sentence()
}
