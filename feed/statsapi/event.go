package statsapi

import (
	"strings"

	"leadoff/state"
)

// runnersAt returns the rows for event i. Rows that name no event go with the last.
func (ab *atBat) runnersAt(i int) []runnerRow {
	var rows []runnerRow
	last := len(ab.PlayEvents) - 1
	for _, row := range ab.Runners {
		index := last
		if at := row.Details.PlayIndex; at != nil && *at >= 0 && (*at <= last || !ab.About.IsComplete) {
			index = *at
		}
		if index == i {
			rows = append(rows, row)
		}
	}
	return rows
}

func (e *event) kind() (kind state.Kind, isPlay bool) {
	switch e.Type {
	case "pitch":
		return state.Pitch, true
	case "stepoff":
		return state.StepOff, true
	case "pickoff":
		if e.Details.FromCatcher || strings.HasPrefix(e.Details.Code, "+") {
			return state.CatcherThrow, true
		}
		return state.Pickoff, true
	case "no_pitch":
		if e.Details.Code == "N" {
			return state.NoPitch, true
		}
		return state.Automatic, true
	default:
		return "", false
	}
}

func (e *event) call() state.Call {
	switch e.Details.Code {
	case "X", "D", "E", "H", "J", "Y", "Z":
		return state.InPlay
	case "B", "*B", "I", "P", "V":
		return state.Ball
	case "F", "L", "R":
		return state.Foul
	default:
		return state.Strike
	}
}

func (e *event) endsPlateAppearance() bool {
	return e.Details.IsInPlay || e.Type == "pitch" && e.call() == state.InPlay ||
		e.Count != nil && (e.Count.Balls > 3 || e.Count.Strikes > 2)
}

// event says what the row was in the running game, as the box score has it.
// The caller adds the runner, and the base that he came from unless the row names it.
func (row *runnerRow) event() (state.Event, bool) {
	kind := row.ownEventType()
	isOut := row.Movement.IsOut
	// A runner who moves up while another is thrown out carries the other's event type, but a reason of his own.
	isNamed := row.Details.MovementReason == "r_"+kind
	movedUp := strings.HasPrefix(row.Details.MovementReason, "r_adv")

	switch {
	case strings.HasPrefix(kind, "stolen_base"):
		return state.Event{Kind: state.Steal, From: baseLeft(kind)}, !isOut && !movedUp
	case strings.HasPrefix(kind, "pickoff_caught_stealing") && isOut:
		return state.Event{Kind: state.PickedOff, From: baseLeft(kind), Going: true}, true
	case strings.Contains(kind, "caught_stealing"):
		return state.Event{Kind: state.CaughtStealing, From: baseLeft(kind), SafeOnError: !isOut}, isOut || isNamed
	case strings.HasPrefix(kind, "pickoff"):
		return state.Event{Kind: state.PickedOff}, isOut
	case kind == "balk":
		return state.Event{Kind: state.Balk}, true
	case kind == "forced_balk":
		return state.Event{Kind: state.ForcedBalk}, true
	default:
		return state.Event{}, false
	}
}

// ownEventType prefers a reason that names an attempt, since the event type may be that of the whole play.
func (row *runnerRow) ownEventType() string {
	reason := strings.TrimPrefix(row.Details.MovementReason, "r_")
	if strings.Contains(reason, "stolen_base") || strings.Contains(reason, "caught_stealing") {
		return reason
	}
	return row.Details.EventType
}

// baseLeft is the one before that which an attempt's event type ends in, or state.Plate if it names none.
func baseLeft(eventType string) state.Base {
	switch {
	case strings.HasSuffix(eventType, "_2b"):
		return state.First
	case strings.HasSuffix(eventType, "_3b"):
		return state.Second
	case strings.HasSuffix(eventType, "_home"):
		return state.Third
	default:
		return state.Plate
	}
}

func baseNamed(name string) state.Base {
	switch name {
	case "1B":
		return state.First
	case "2B":
		return state.Second
	case "3B":
		return state.Third
	case "score":
		return state.Home
	default:
		return state.Plate
	}
}
