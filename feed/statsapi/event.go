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

// event says what the row was in the running game. A runner who moves up
// while another is thrown out carries the other's event type, so outs are checked.
func (row *runnerRow) event() (state.EventKind, bool) {
	switch kind := row.Details.EventType; {
	case strings.HasPrefix(kind, "stolen_base"):
		return state.Steal, !row.Movement.IsOut && !strings.HasPrefix(row.Details.MovementReason, "r_adv")
	case strings.HasPrefix(kind, "caught_stealing"):
		return state.CaughtStealing, row.Movement.IsOut
	case strings.HasPrefix(kind, "pickoff"):
		return state.PickedOff, row.Movement.IsOut
	case kind == "balk":
		return state.Balk, true
	case kind == "forced_balk":
		return state.ForcedBalk, true
	default:
		return "", false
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
