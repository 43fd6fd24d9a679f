package broadcast

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"leadoff/internal/base/times"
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
	// maxLaterPlays keeps an old attempt off the air when a log catches up, and many plays arrive at once.
	maxLaterPlays = 2
)

// moment is a game as far as a graphic's delay has reached. Its advice must be current.
type moment struct {
	*store.Update
	// attempt is the last steal attempt, while a graphic may still show it. Otherwise it is nil.
	attempt *attempt
	// corrected is whether a correction has come within highlightFor.
	corrected bool
	// halfInning numbers the one that the game is in, or ended in.
	halfInning int
}

// attempt is a play with a steal attempt.
type attempt struct {
	*store.Update
	// callBefore is the call that stood before the play, or nil.
	callBefore *state.StealCall
	// isNews is set for highlightFor after it, even if play goes on. After that it lasts until the next play.
	isNews bool
}

// momentAt looks back through the log from the entry that a delay has reached.
// It also returns when time alone will change the moment's picture, or zero.
func momentAt(log *live.View, latest *store.Entry, delay time.Duration, now time.Time) (moment, time.Time) {
	newsFrom := now.Add(-delay - highlightFor)
	m := moment{Update: &latest.Update, halfInning: halfInningAt(log, latest)}
	var until time.Time

	if entry, announced := lastAttempt(log, latest, newsFrom); entry != nil && !revisesOldPlay(log, entry) {
		m.attempt = attemptAt(log, entry)
		m.attempt.isNews = announced.After(newsFrom)
		if m.attempt.isNews {
			until = announced.Add(delay + highlightFor)
		}
	}
	if correction := correctionAfter(log, latest, newsFrom); correction != nil {
		m.corrected = true
		until = times.Earliest(until, correction.Time.Add(delay+highlightFor))
	}
	return m, until
}

// halfInningAt looks back past the entries that only change a game's status. If it finds no other, it
// returns a number past any game's end, so that nothing old counts as recent.
func halfInningAt(log *live.View, latest *store.Entry) int {
	for entry := range backFrom(log, latest) {
		switch {
		case entry.Situation != nil:
			return halfInningNumber(entry.Situation.Inning, entry.Situation.Half)
		case entry.Play != nil:
			return halfInningNumber(entry.Play.Inning, entry.Play.Half)
		}
	}
	return math.MaxInt
}

func halfInningNumber(inning int, half state.Half) int {
	if half == state.Bottom {
		return 2 * inning
	}
	return 2*inning - 1
}

// lastAttempt returns the entry of an attempt that is the last play, or is later than newsFrom. It returns nil if there is none.
// announced is when its result was given, which a review that upholds it does again.
func lastAttempt(log *live.View, latest *store.Entry, newsFrom time.Time) (found *store.Entry, announced time.Time) {
	var laterPlays []state.Key
	var next *store.Entry
	for entry := range standingBackFrom(log, latest) {
		if entry.Status == state.Review && next != nil && next.Play == nil {
			announced = cmp.Or(announced, next.Time)
		}
		next = entry
		hasMovedOn := len(laterPlays) > 0 || latest.Status != state.Live && latest.Status != state.Review

		switch play := entry.Play; {
		case len(laterPlays) > maxLaterPlays, hasMovedOn && !cmp.Or(announced, entry.Time).After(newsFrom):
			return nil, time.Time{}
		case play == nil, slices.Contains(laterPlays, play.Key):
		case len(attempts.Of(play)) > 0:
			return entry, cmp.Or(announced, entry.Time)
		default:
			laterPlays = append(laterPlays, play.Key)
			// Any review was of this play.
			announced = time.Time{}
		}
	}
	return nil, time.Time{}
}

// revisesOldPlay reports whether an entry is about a play that others have followed, as with a scoring change.
func revisesOldPlay(log *live.View, entry *store.Entry) bool {
	for earlier := range standingBackFrom(log, entry) {
		if earlier.Play != nil && earlier.Play.Compare(entry.Play.Key) > 0 {
			return true
		}
	}
	return false
}

// attemptAt joins an entry's attempt to its pitch, and finds the call that stood before that.
func attemptAt(log *live.View, entry *store.Entry) *attempt {
	plays := []*store.Update{&entry.Update}
	var updates []*store.Update
	for earlier := range standingBackFrom(log, entry) {
		updates = slices.Insert(updates, 0, &earlier.Update)
		// The feed may have told of the pitch before the steal, and that entry's call is for the next pitch.
		if earlier.Play != nil && earlier.Play.Compare(plays[0].Play.Key) < 0 {
			plays = slices.Insert(plays, 0, &earlier.Update)
		}
	}
	plays = attempts.WithPitches(attempts.WithLatestSigns(plays, updates))
	found := &attempt{Update: plays[len(plays)-1]}
	if len(plays) > 1 {
		found.callBefore = plays[len(plays)-2].StealCall
	}
	return found
}

// standingBackFrom is backFrom, without the entries that those after them retract.
func standingBackFrom(log *live.View, from *store.Entry) iter.Seq[*store.Entry] {
	return func(yield func(*store.Entry) bool) {
		var retracted []int64
		for entry := range backFrom(log, from) {
			retracted = append(retracted, entry.Retracts...)
			if !slices.Contains(retracted, entry.Seq) && !yield(entry) {
				return
			}
		}
	}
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
