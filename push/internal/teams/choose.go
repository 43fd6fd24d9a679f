package teams

import (
	"cmp"
	"slices"
	"time"

	"leadoff/internal/gamefilter"
	"leadoff/push/internal/live"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// A game that is unfinished, and has been quiet for this long, is no longer a team's present one.
	abandonedAfter = 6 * time.Hour
	// A game that is scheduled, and has not been heard of for this long, is no longer its next.
	forgottenAfter = 48 * time.Hour
)

// rank orders a team's games by which its screens should show. The highest wins.
type rank int

const (
	past rank = iota
	suspended
	upcoming
	// ending is over, but not yet on a screen with a delay.
	ending
	inPlay
)

func rankOf(last *store.Entry, delay time.Duration, now time.Time) rank {
	quiet := now.Sub(last.Time)
	switch {
	case last.Status == state.Final && !live.IsDue(last, delay, now):
		return ending
	case last.Status.Over(), quiet >= forgottenAfter:
		return past
	case last.Status == state.Suspended:
		return suspended
	case last.NoAdvice == state.NotStarted:
		return upcoming
	case quiet >= abandonedAfter:
		return past
	default:
		return inPlay
	}
}

// presentOrNext chooses among a team's games, given by their last entries. It goes by when
// they start, and not by which was written last, so that two in play do not take turns.
func presentOrNext(games []*store.Entry, delay time.Duration, now time.Time) *store.Entry {
	return slices.MaxFunc(games, func(a, b *store.Entry) int {
		rankA := rankOf(a, delay, now)
		later := gamefilter.Order(a.Info, b.Info)
		if rankA == upcoming {
			// Of two games to come, the sooner is wanted.
			later = -later
		}
		return cmp.Or(cmp.Compare(rankA, rankOf(b, delay, now)), later, cmp.Compare(a.Game, b.Game))
	})
}

// nextRankChange returns when time alone may next change the choice, or zero if it cannot.
func nextRankChange(games []*store.Entry, delay time.Duration, now time.Time) time.Time {
	var next time.Time
	for _, last := range games {
		for _, age := range []time.Duration{delay, abandonedAfter, forgottenAfter} {
			if at := last.Time.Add(age); at.After(now) {
				next = live.Earliest(next, at)
			}
		}
	}
	return next
}
