// Package report makes the documents that stand alone: a game's report, the
// dugout card, and a model's validation.
package report

import (
	"leadoff/state"
	"leadoff/state/store"
)

// Report is what a game's log says happened in the running game.
type Report struct {
	last *store.Update
	// plays holds each play's last standing entry, in the game's order.
	plays []*store.Update
	// alerts are in the game's order too, and include the retracted ones.
	alerts []alert
	// attempts are ranked by what they added to the chance of winning.
	attempts []attempt

	runners     []totals
	pitchers    []totals
	total       totals
	corrections int
}

// New reads a log, which must not be empty.
func New(log []store.Entry) *Report {
	r := &Report{
		last:        &log[len(log)-1].Update,
		plays:       store.StandingPlays(log),
		corrections: countCorrections(log),
	}
	r.listAlerts(log)
	r.listAttempts()
	r.countPlays()
	return r
}

func countCorrections(log []store.Entry) int {
	corrections := 0
	for i := range log {
		if len(log[i].Retracts) > 0 {
			corrections++
		}
	}
	return corrections
}

// sides returns the batting and the fielding team of a half-inning.
func sides(info state.Info, half state.Half) (batting, fielding state.Team) {
	if half == state.Bottom {
		return info.Home, info.Away
	}
	return info.Away, info.Home
}
