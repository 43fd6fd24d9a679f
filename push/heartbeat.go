package push

import (
	"time"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
	"leadoff/state/store"
)

// longestQuiet is how long a game in play can go without a change. A cache that
// is stuck answers promptly with the same document, so only this catches it.
const longestQuiet = 6 * time.Minute

// staleReason says why advice is not to be trusted. It is empty while the advice is current.
type staleReason string

const (
	feedIsQuiet staleReason = "feed"
	storeIsAway staleReason = "store"
)

// heartbeat tells clients that the connection lives, and whether to trust the advice.
type heartbeat struct {
	Type   string      `json:"type"`
	Game   string      `json:"game"`
	Stale  bool        `json:"stale"`
	Reason staleReason `json:"reason,omitempty"`
	// FeedAge is the seconds since the feed last answered. It is absent for a game with none to wait for.
	FeedAge *float64 `json:"feed_age_s,omitempty"`
}

func newHeartbeat(game string) heartbeat {
	return heartbeat{Type: "heartbeat", Game: game}
}

func (h *heartbeat) markStale(reason staleReason) {
	h.Stale = true
	h.Reason = reason
}

// judge sets the feed's health from a log's last entry, and the time of the last good answer.
func (h *heartbeat) judge(last *store.Update, checked time.Time, staleAfter time.Duration) {
	if !expectsAnswers(last) {
		return
	}
	sinceChange := time.Since(last.Time)
	// The writer reports its answers only once a second, so an entry may be the later sign of life.
	age := min(time.Since(checked), sinceChange)
	// The writer's clock may be ahead of ours.
	seconds := max(age.Seconds(), 0)
	h.FeedAge = new(scalar.Round(seconds, 1))

	stuck := last.Info.Source == state.FromFeed && sinceChange > longestQuiet
	if age > staleAfter || stuck {
		h.markStale(feedIsQuiet)
	}
}

// expectsAnswers reports whether silence from a game's source would be a fault.
func expectsAnswers(last *store.Update) bool {
	inPlay := last.Status == state.Live || last.Status == state.Review || last.Status == state.Unknown
	return inPlay && last.Info.Source != state.FromScorer
}
