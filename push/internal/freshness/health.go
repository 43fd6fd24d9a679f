package freshness

import (
	"encoding/json"
	"slices"
	"time"

	"leadoff/internal/base/times"

	"gonum.org/v1/gonum/floats/scalar"
)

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
	// unconfirmed is set if the game is stale only because the server has just started.
	unconfirmed bool
}

// SilentSince returns the health of a game whose feed last responded at a time, too long ago.
func SilentSince(lastResponse time.Time) Health {
	return Health{Reason: FeedSilent, lastResponse: lastResponse}
}

// Since returns the earliest that this health can have become so.
func (h Health) Since() time.Time {
	return h.since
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
	// AsOf lets a client tell an update's age, however wrong its own clock is. It is absent with no game.
	AsOf time.Time `json:"as_of,omitzero"`
}

// Heartbeat returns the message that gives this health as of a moment.
func (h Health) Heartbeat(game string, at time.Time) []byte {
	beat := heartbeat{Type: "heartbeat", Game: game, Stale: h.IsStale(), Reason: h.Reason}
	if game != "" {
		beat.AsOf = at.UTC().Truncate(time.Millisecond)
	}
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

// History is each change in a game's health, oldest first, for as far back as a
// delay reaches. What came before the first is taken to have been good.
type History []Health

// With returns the history as it is after a new judgement, and leaves this one as it
// was. A change is known not to have come before notBefore.
func (h History) With(next Health, notBefore time.Time) History {
	for len(h) > 1 && time.Since(h[1].since) > MaxDelay {
		h = h[1:]
	}
	h = slices.Clone(h)
	if len(h) > 0 && h.Latest().unconfirmed && !next.IsStale() {
		// There was no outage after all, so delayed clients are not shown one later.
		h = h[:len(h)-1]
	}
	if len(h) > 0 && h.Latest().Reason == next.Reason {
		h[len(h)-1].lastResponse = next.lastResponse
		h[len(h)-1].unconfirmed = next.unconfirmed
		return h
	}
	next.since = times.Later(next.since, notBefore)
	if len(h) == 0 && !next.IsStale() {
		next.since = time.Time{}
	}
	return append(h, next)
}

// Latest returns the last change. The history must not be empty.
func (h History) Latest() Health {
	return h[len(h)-1]
}

// Delayed returns the health that goes with the updates of a client with this
// delay, and when that will next change. The time is zero if no change is on its way.
func (h History) Delayed(delay time.Duration, now time.Time) (shown Health, changes time.Time) {
	if delay == 0 {
		return h.Latest(), time.Time{}
	}
	for _, change := range h {
		if due := change.since.Add(delay); due.After(now) {
			return shown, due
		}
		shown = change
	}
	return shown, time.Time{}
}
