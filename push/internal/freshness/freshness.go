// Package freshness decides whether a game's advice may be shown as current, now or under a
// broadcast delay, and words the heartbeat that says so.
package freshness

import (
	"context"
	"time"

	"leadoff/internal/base/pace"
	"leadoff/internal/base/stamp"
	"leadoff/internal/base/times"
	"leadoff/state"
	"leadoff/state/store"
)

// ReadTimeout is how long a store that hangs can keep clients from being told so.
// It is shorter than any page's own timeout.
const ReadTimeout = 2 * time.Second

// abandonedAfter is how long a game scored by hand may go without a tap. It allows for a change of pitchers.
const abandonedAfter = 10 * time.Minute

// Limits are the one definition of "live", which every screen and route goes by. A game that is
// not over is live only while its log can be written, and its source has been heard from lately.
type Limits struct {
	// StaleAfter is how long a feed may go without a good response.
	StaleAfter time.Duration
	// Started is when this server did. What was heard before then does not count.
	Started time.Time
}

// Judge returns the health of a log with this last entry and this head.
func (l Limits) Judge(last *store.Update, head store.Head, now time.Time) Health {
	switch {
	case head.Unwritable:
		return Health{Reason: StoreFailed, since: last.Time}
	case last.Status.Over():
		return Health{since: now}
	case last.Info.Source == state.FromScorer:
		return Health{since: now}.until(last.Time.Add(abandonedAfter), ScorerSilent)
	}

	// The writer reports its responses only once a second, so an entry may be the later sign of life.
	lastResponse := times.Later(head.Checked, last.Time)
	health := Health{since: now, lastResponse: lastResponse}.until(l.deadline(last, lastResponse), FeedSilent)

	// Only a writer that has had a response itself reports one, so its report shows that the feed
	// has answered since any restart. A game that another node follows need not wait for a poll.
	if !health.IsStale() && times.Later(head.Reported, last.Time).Before(l.Started) {
		return Health{Reason: FeedSilent, since: l.Started, lastResponse: lastResponse, unconfirmed: true}
	}
	return health
}

// JudgeStored is Judge for a caller who has only the last entry. It asks the store for the head.
func (l Limits) JudgeStored(ctx context.Context, logs store.Store, last *store.Entry) Health {
	head, _, err := store.ReadPage(ctx, logs, last.Game, last.Seq, 0)
	if err != nil {
		return Health{Reason: StoreFailed}
	}
	return l.Judge(&last.Update, head, time.Now())
}

// JudgeListed is JudgeStored for a long list. It asks the store only about a game that could be live.
func (l Limits) JudgeListed(ctx context.Context, logs store.Store, last *store.Entry) Health {
	now := time.Now()
	atBest := l.Judge(&last.Update, store.Head{Checked: now, Reported: now}, now)
	if atBest.IsStale() || last.Status.Over() {
		return atBest
	}
	return l.JudgeStored(ctx, logs, last)
}

// deadline returns when a game turns stale if its feed gives no further response.
func (l Limits) deadline(last *store.Update, lastResponse time.Time) time.Time {
	allowed := pace.LongestSilence(l.StaleAfter, pace.AtRest(last.Status, last.Info.Start, lastResponse))
	deadline := lastResponse.Add(allowed)
	if last.Info.Source == state.FromFeed && isInPlay(last) {
		// A cache in front of the feed can go on responding with an old document.
		return times.Earliest(deadline, last.Time.Add(stamp.MaxQuiet))
	}
	return deadline
}

// until makes good health stale if its deadline has passed.
func (h Health) until(deadline time.Time, reason StaleReason) Health {
	if h.since.After(deadline) {
		h.Reason = reason
		h.since = deadline
	}
	return h
}

// isInPlay reports whether a game should keep changing.
func isInPlay(last *store.Update) bool {
	return last.Status == state.Live || last.Status == state.Review || last.Status == state.Unknown
}
