package broadcast

import (
	"fmt"
	"strings"

	"leadoff/internal/base/words"
	"leadoff/push/internal/attempts"
	"leadoff/state"
)

// subject returns the event that a graphic is about, and the call that stood for its runner, or nil.
func (a *attempt) subject() (state.Event, *state.StealCall) {
	events := attempts.Of(a.Play)
	if called := attempts.IndexOfCall(events, a.callBefore); called >= 0 {
		return events[called], a.callBefore
	}
	return events[0], nil
}

// caption returns a line to read out.
func (a *attempt) caption() string {
	event, call := a.subject()
	line := event.Sentence()
	if call != nil {
		line += fmt.Sprintf(" His chance was %s, and he needed %s.", words.ChanceOf(call), words.Chance(call.BreakEven))
	}
	return words.Caption(a.Info.Source, line)
}

// attemptPicture returns nil for no attempt, or one of which there is no number to give.
func attemptPicture(a *attempt) *Picture {
	if a == nil {
		return nil
	}
	events := attempts.Of(a.Play)
	event, call := a.subject()
	picture := &Picture{Kind: Attempt, Name: event.Runner.Name, Detail: resultOf(event), attempt: a, caption: a.caption()}
	if len(events) > 1 {
		picture.Detail += ", in a double steal"
	}

	winChance, isValued := winChanceCell(a)
	switch {
	case call != nil:
		picture.Heading = "His chance was"
		picture.Figure = wholePercent(call.Success)
		picture.Unit = "%"
		picture.Strip = signStrip("The call was", call, "he needed "+words.Chance(call.BreakEven))
		if call.FromTimes {
			picture.Tags = []string{estimateTag}
		}
		if isValued {
			picture.Cells = []Cell{{Label: winChance.Label, Value: winChance.Value + " points", Lit: true}}
		}
	case isValued:
		// Leadoff calls no steal of home, so it had no chance to give.
		picture.Heading = winChance.Label
		picture.Figure = winChance.Value
		picture.Unit = "PTS"
	default:
		return nil
	}
	return picture
}

// winChanceCell reports false for an attempt that has no value to show.
func winChanceCell(a *attempt) (Cell, bool) {
	added, isValued := a.Play.WinChange()
	batting, _ := a.Info.Sides(a.Play.Half)
	return Cell{Label: batting.Abbreviation + " win chance", Value: words.Points(added)}, isValued
}

// resultOf is the event's sentence without the runner's name, which stands above it.
func resultOf(event state.Event) string {
	return strings.TrimSuffix(strings.TrimPrefix(event.Sentence(), event.Runner.Name+" "), ".")
}
