package broadcast

import (
	"strings"

	"leadoff/internal/base/words"
	"leadoff/push/internal/attempts"
	"leadoff/state"
)

// attemptPicture returns nil unless the moment's play holds an attempt of which there is a number to give.
func attemptPicture(m moment) *Picture {
	if m.Play == nil {
		return nil
	}
	events := attempts.Of(m.Play)
	if len(events) == 0 {
		return nil
	}
	called := attempts.IndexOfCall(events, m.callBefore)
	event := events[max(called, 0)]
	picture := &Picture{Kind: Attempt, Name: event.Runner.Name, Detail: resultOf(event)}
	if len(events) > 1 {
		picture.Detail += ", in a double steal"
	}

	winChance, isValued := winChanceCell(m, events)
	switch {
	case called >= 0:
		call := m.callBefore
		picture.Heading = "His chance was"
		picture.Figure = wholePercent(call.Success)
		picture.Unit = "%"
		picture.Strip = &Strip{Label: "The call was", Call: call.Call, Text: "he needed " + words.Chance(call.BreakEven), Aside: call.Reason}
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

// winChanceCell reports false where an error saved a runner. The log values that as his out, which no viewer saw.
func winChanceCell(m moment, events []state.Event) (Cell, bool) {
	for _, event := range events {
		if event.SafeOnError {
			return Cell{}, false
		}
	}
	if m.Play.WinAdded == nil {
		return Cell{}, false
	}
	batting, _ := m.Info.Sides(m.Play.Half)
	return Cell{Label: batting.Abbreviation + " win chance", Value: words.Points(*m.Play.WinAdded)}, true
}

// resultOf is the event's sentence without the runner's name, which stands above it.
func resultOf(event state.Event) string {
	return strings.TrimSuffix(strings.TrimPrefix(event.Sentence(), event.Runner.Name+" "), ".")
}
