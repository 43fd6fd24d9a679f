package statsapi

import "leadoff/state"

// status is read by statusCode, because abstractGameState calls warm-ups and
// suspended games live, and postponed ones final.
type status struct {
	StatusCode   string `json:"statusCode"`
	StartTimeTBD bool   `json:"startTimeTBD"`
}

// statusOfCode holds the codes that differ from the rest of their family.
var statusOfCode = map[string]state.Status{
	"I":  state.Live,
	"IH": state.Review,
}

// statusOfFamily goes by a code's first letter. The second gives a reason, such as rain.
var statusOfFamily = map[string]state.Status{
	"S": state.Scheduled,
	"P": state.Scheduled,
	"I": state.Delayed,
	"M": state.Review,
	"N": state.Review,
	"T": state.Suspended,
	"U": state.Suspended,
	"D": state.Postponed,
	"C": state.Cancelled,
	"O": state.Final,
	"F": state.Final,
	// These two are forfeits.
	"Q": state.Final,
	"R": state.Final,
}

func (s status) family() string {
	return s.StatusCode[:min(len(s.StatusCode), 1)]
}

func (s status) state() state.Status {
	if known, ok := statusOfCode[s.StatusCode]; ok {
		return known
	}
	if known, ok := statusOfFamily[s.family()]; ok {
		return known
	}
	return state.Unknown
}

// unofficial is true of "game over", which comes before "final". Between the
// two the scoring can change, and play can even go on.
func (s status) unofficial() bool {
	return s.family() == "O" || s.family() == "Q"
}
