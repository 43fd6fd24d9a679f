package broadcast

import (
	"iter"
	"slices"
	"time"

	"leadoff/push/internal/attempts"
	"leadoff/push/internal/live"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// highlightFor is how long an attempt holds the graphic, and how long a correction is marked as one.
	highlightFor = 10 * time.Second
	// maxLookBack bounds the search for what came before an entry. The feed tells a play in a few entries at most.
	maxLookBack = 16
)

// moment is a game as far as a graphic's delay has reached. Its advice must be current.
type moment struct {
	*store.Update
	// age is how long the update has been due.
	age time.Duration
	// callBefore is the call that stood before the update's play. It is set only if that play has an attempt.
	callBefore *state.StealCall
	// corrected is whether a correction has come within highlightFor.
	corrected bool
}

// momentAt looks back through the log from the entry that a delay has reached.
// It also returns when time alone will change the moment's picture, or zero.
func momentAt(log *live.View, latest *store.Entry, delay time.Duration, now time.Time) (moment, time.Time) {
	reached := now.Add(-delay)
	m := moment{Update: &latest.Update, age: reached.Sub(latest.Time)}
	var until time.Time

	if latest.Play != nil && len(attempts.Of(latest.Play)) > 0 {
		plays := attempts.WithPitches(recentPlays(log, latest))
		m.Update = plays[len(plays)-1]
		if len(plays) > 1 {
			m.callBefore = plays[len(plays)-2].StealCall
		}
		if m.age < highlightFor {
			until = latest.Time.Add(delay + highlightFor)
		}
	}
	if correction := correctionAfter(log, latest, reached.Add(-highlightFor)); correction != nil {
		m.corrected = true
		until = live.Earliest(until, correction.Time.Add(delay+highlightFor))
	}
	return m, until
}

// recentPlays returns the last entry of an entry's play and of a few before it, in order.
func recentPlays(log *live.View, latest *store.Entry) []*store.Update {
	plays := []*store.Update{&latest.Update}
	for entry := range backFrom(log, latest) {
		// The feed may have told of the pitch before the steal, and that entry's call is for the next pitch.
		if entry.Play != nil && entry.Play.Compare(plays[0].Play.Key) < 0 {
			plays = slices.Insert(plays, 0, &entry.Update)
		}
	}
	return plays
}

// correctionAfter returns the last correction after a time, up to an entry, or nil.
func correctionAfter(log *live.View, latest *store.Entry, after time.Time) *store.Entry {
	for entry := range backFrom(log, latest) {
		if !entry.Time.After(after) {
			return nil
		}
		if len(entry.Retracts) > 0 {
			return entry
		}
	}
	return nil
}

// backFrom yields an entry and a few before it, latest first, for as long as they can be read.
func backFrom(log *live.View, entry *store.Entry) iter.Seq[*store.Entry] {
	return func(yield func(*store.Entry) bool) {
		for range maxLookBack {
			if !yield(entry) {
				return
			}
			// The picture is still true without the earlier entries, so a failed read only ends the search.
			entry, _ = log.Entry(entry.Seq - 1)
			if entry == nil {
				return
			}
		}
	}
}
