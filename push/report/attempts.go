package report

import (
	"cmp"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// attempt is one play's steal attempts.
type attempt struct {
	Seq     int64         `json:"seq"`
	Inning  int           `json:"inning"`
	Half    state.Half    `json:"half"`
	Pitcher state.Player  `json:"pitcher"`
	Events  []state.Event `json:"events"`
	// Call is the one that stood before the play, for one of these runners.
	Call     *state.StealCall `json:"call"`
	WinAdded float64          `json:"win_added"`
}

func (r *Report) listAttempts() {
	var standingCall *state.StealCall
	for _, u := range r.plays {
		// The log values a play only if it holds an attempt.
		if u.Play.WinAdded != nil {
			r.attempts = append(r.attempts, newAttempt(u, standingCall))
		}
		standingCall = u.StealCall
	}
	slices.SortStableFunc(r.attempts, func(a, b attempt) int { return cmp.Compare(b.WinAdded, a.WinAdded) })
}

func newAttempt(u *store.Update, call *state.StealCall) attempt {
	row := attempt{
		Seq:      u.Seq,
		Inning:   u.Play.Inning,
		Half:     u.Play.Half,
		Pitcher:  u.Play.Pitcher,
		WinAdded: *u.Play.WinAdded,
	}
	for _, event := range u.Play.Events {
		if event.Kind != state.Steal && event.Kind != state.CaughtStealing {
			continue
		}
		row.Events = append(row.Events, event)
		if call != nil && call.Runner.Is(event.Runner) && call.From == event.From {
			row.Call = call
		}
	}
	return row
}
