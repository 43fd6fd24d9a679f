package push

import (
	"slices"
	"time"

	"leadoff/internal/base/stamp"
	"leadoff/push/internal/output"
	"leadoff/state"
	"leadoff/state/store"
)

// abandonedAfter is how long a game scored by hand may go without a tap. It allows for a change of pitchers.
const abandonedAfter = 10 * time.Minute

// staleReason says why advice is not to be trusted. It is empty while the advice is current.
type staleReason string

const (
	feedIsQuiet   staleReason = "feed"
	storeIsAway   staleReason = "store"
	scorerIsQuiet staleReason = "scorer"
)

// health is whether a game's advice is to be trusted.
type health struct {
	reason staleReason
	// since is the earliest that this can have become so.
	since time.Time
	// answered is when the feed last did. It is zero for a game with none to wait for.
	answered time.Time
}

func (h health) isStale() bool {
	return h.reason != ""
}

// judge returns the health of a log with this last entry and this head.
func judge(last *store.Update, head store.Head, staleAfter time.Duration, now time.Time) health {
	if head.Unwritable {
		return health{reason: storeIsAway, since: last.Time}
	}
	if !isInPlay(last) {
		return health{since: now}
	}
	if last.Info.Source == state.FromScorer {
		return health{since: now}.until(last.Time.Add(abandonedAfter), scorerIsQuiet)
	}

	// The writer reports its answers only once a second, so an entry may be the later sign of life.
	answered := later(head.Checked, last.Time)
	deadline := answered.Add(staleAfter)
	if stuck := last.Time.Add(stamp.LongestQuiet); last.Info.Source == state.FromFeed && stuck.Before(deadline) {
		deadline = stuck
	}
	return health{since: now, answered: answered}.until(deadline, feedIsQuiet)
}

// until makes good health stale if its deadline has passed.
func (h health) until(deadline time.Time, reason staleReason) health {
	if h.since.After(deadline) {
		h.reason = reason
		h.since = deadline
	}
	return h
}

// isInPlay reports whether silence from a game's source would be a fault.
func isInPlay(last *store.Update) bool {
	return last.Status == state.Live || last.Status == state.Review || last.Status == state.Unknown
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// healthLog is each change in a game's health, oldest first, for as far back as a
// delay reaches. What came before the first is taken to have been good.
type healthLog []health

// with returns the log as it is after a new judgement, and leaves this one as it
// was. A change is known not to have come before notBefore.
func (l healthLog) with(next health, notBefore time.Time) healthLog {
	for len(l) > 1 && time.Since(l[1].since) > output.MaxDelay {
		l = l[1:]
	}
	l = slices.Clone(l)
	if len(l) > 0 && l.latest().reason == next.reason {
		l[len(l)-1].answered = next.answered
		return l
	}
	if len(l) == 0 && !next.isStale() {
		next.since = time.Time{}
	}
	next.since = later(next.since, notBefore)
	return append(l, next)
}

func (l healthLog) latest() health {
	return l[len(l)-1]
}

// delayed returns the health that goes with the updates of a client with this
// delay, and when that will next change. The time is zero if no change is on its way.
func (l healthLog) delayed(delay time.Duration, now time.Time) (shown health, changes time.Time) {
	if delay == 0 {
		return l.latest(), time.Time{}
	}
	for _, h := range l {
		if due := h.since.Add(delay); due.After(now) {
			return shown, due
		}
		shown = h
	}
	return shown, time.Time{}
}
