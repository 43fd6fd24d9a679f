package live

import (
	"encoding/json"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/internal/base/stamp"
	"leadoff/state"
	"leadoff/state/store"
)

// abandonedAfter is how long a game scored by hand may go without a tap. It allows for a change of pitchers.
const abandonedAfter = 10 * time.Minute

// StaleReason says why advice is not to be trusted. It is empty while the advice is current.
type StaleReason string

// The reasons, as a heartbeat gives them.
const (
	FeedSilent   StaleReason = "feed"
	StoreFailed  StaleReason = "store"
	ScorerSilent StaleReason = "scorer"
)

// Health is whether a game's advice is to be trusted.
type Health struct {
	Reason StaleReason
	// since is the earliest that this can have become so.
	since time.Time
	// lastResponse is when the feed last responded. It is zero for a game with none to wait for.
	lastResponse time.Time
}

// IsStale reports whether the advice must not be shown as current.
func (h Health) IsStale() bool {
	return h.Reason != ""
}

// heartbeat tells clients that the connection is alive, and whether to trust the advice.
type heartbeat struct {
	Type   string      `json:"type"`
	Game   string      `json:"game"`
	Stale  bool        `json:"stale"`
	Reason StaleReason `json:"reason,omitempty"`
	// FeedAge is the seconds since the feed last responded. It is absent for a game with no feed to wait for.
	FeedAge *float64 `json:"feed_age_s,omitempty"`
}

// Heartbeat returns the message that gives this health as of a moment.
func (h Health) Heartbeat(game string, at time.Time) []byte {
	beat := heartbeat{Type: "heartbeat", Game: game, Stale: h.IsStale(), Reason: h.Reason}
	if !h.lastResponse.IsZero() {
		// The writer's clock may be ahead of ours, and a delayed client is behind both.
		seconds := max(at.Sub(h.lastResponse).Seconds(), 0)
		beat.FeedAge = new(scalar.Round(seconds, 1))
	}
	// A heartbeat's fields can always be encoded.
	text, _ := json.Marshal(beat)
	return text
}

// Mark returns an update's JSON as it was stored, with two more fields if it is stale.
func (h Health) Mark(update []byte) []byte {
	if !h.IsStale() {
		return update
	}
	fields := update[:len(update)-len("}")]
	return []byte(string(fields) + `,"stale":true,"stale_reason":"` + string(h.Reason) + `"}`)
}

// judge returns the health of a log with this last entry and this head.
func judge(last *store.Update, head store.Head, staleAfter time.Duration, now time.Time) Health {
	if head.Unwritable {
		return Health{Reason: StoreFailed, since: last.Time}
	}
	if !isInPlay(last) {
		return Health{since: now}
	}
	if last.Info.Source == state.FromScorer {
		return Health{since: now}.until(last.Time.Add(abandonedAfter), ScorerSilent)
	}

	// The writer reports its responses only once a second, so an entry may be the later sign of life.
	lastResponse := later(head.Checked, last.Time)
	deadline := lastResponse.Add(staleAfter)
	// A cache in front of the feed can go on responding with an old document.
	if stuck := last.Time.Add(stamp.MaxQuiet); last.Info.Source == state.FromFeed && stuck.Before(deadline) {
		deadline = stuck
	}
	return Health{since: now, lastResponse: lastResponse}.until(deadline, FeedSilent)
}

// until makes good health stale if its deadline has passed.
func (h Health) until(deadline time.Time, reason StaleReason) Health {
	if h.since.After(deadline) {
		h.Reason = reason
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
type healthLog []Health

// with returns the log as it is after a new judgement, and leaves this one as it
// was. A change is known not to have come before notBefore.
func (l healthLog) with(next Health, notBefore time.Time) healthLog {
	for len(l) > 1 && time.Since(l[1].since) > MaxDelay {
		l = l[1:]
	}
	l = slices.Clone(l)
	if len(l) > 0 && l.latest().Reason == next.Reason {
		l[len(l)-1].lastResponse = next.lastResponse
		return l
	}
	if len(l) == 0 && !next.IsStale() {
		next.since = time.Time{}
	}
	next.since = later(next.since, notBefore)
	return append(l, next)
}

func (l healthLog) latest() Health {
	return l[len(l)-1]
}

// delayed returns the health that goes with the updates of a client with this
// delay, and when that will next change. The time is zero if no change is on its way.
func (l healthLog) delayed(delay time.Duration, now time.Time) (shown Health, changes time.Time) {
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
