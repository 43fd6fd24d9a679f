// Package attempts finds the steal attempts in a log's plays, so that reports and graphics count them alike.
package attempts

import (
	"slices"
	"strings"

	"leadoff/state"
	"leadoff/state/store"
)

// Of returns a play's steals and times caught, as the box score counts them.
func Of(play *store.PlayRecord) []state.Event {
	var found []state.Event
	for _, event := range play.Events {
		// In older logs only the feed's sentence says that a runner who was picked off was going.
		if event.Kind == state.PickedOff && strings.Contains(play.Text, event.Runner.Name+" picked off and caught stealing") {
			event.Going = true
		}
		if event.IsAttempt() {
			found = append(found, event)
		}
	}
	return found
}

// IndexOfCall returns the index of the attempt that a call was about, or -1. The call may be nil.
func IndexOfCall(events []state.Event, call *state.StealCall) int {
	return slices.IndexFunc(events, func(event state.Event) bool {
		return call != nil && call.Runner.Is(event.Runner) && call.From == event.From
	})
}
