package journal

import (
	"errors"
	"slices"
	"time"

	"leadoff/internal/base/stamp"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// AcceptLossAfter is how long a game must stay far shorter than its log before the missing
	// plays are retracted.
	AcceptLossAfter = 2 * time.Minute
	// maxAtBatsRetracted has a margin: an overturned call retracts one at-bat, never several.
	maxAtBatsRetracted = 2
)

// These are the reasons that a FeedValidator rejects a response.
var (
	errOlder      = errors.New("it is older than the log")
	errLostAtBats = errors.New("it has lost at-bats that the log holds")
)

// FeedValidator rejects the responses that a log shows to be old or incomplete. The zero value
// is ready to use.
type FeedValidator struct {
	// shortSince is when the game became far shorter than its log, or zero if it is not.
	shortSince time.Time
}

// Check returns the reason that a response must not be logged, or nil if it may be. The
// response must hold a game.
func (v *FeedValidator) Check(log []store.Entry, response state.Answer) error {
	if IsOlder(response, log) {
		return errOlder
	}
	if !mayOmitPlays(response.Game) && hasLostAtBats(response.Game, log) {
		if v.shortSince.IsZero() {
			v.shortSince = response.Arrived
		}
		if response.Arrived.Sub(v.shortSince) <= AcceptLossAfter {
			return errLostAtBats
		}
	}
	v.shortSince = time.Time{}
	return nil
}

// LastFeedTime returns the source's time stamp on a log's last entry, or zero for an empty log.
func LastFeedTime(log []store.Entry) time.Time {
	if len(log) == 0 {
		return time.Time{}
	}
	return log[len(log)-1].FeedTime
}

// IsOlder reports whether a log is already ahead of a response's game. A node that has just
// taken over can be served an older document than the previous node had.
func IsOlder(response state.Answer, log []store.Entry) bool {
	further := func() bool { return goesFurther(response.Game, log) }
	return stamp.Outdated(response.Game.AsOf, LastFeedTime(log), response.Arrived, further)
}

// goesFurther reports whether a game has a play or a final result beyond everything that a log
// has held. Retracted plays count, since an old response still has those.
func goesFurther(game *state.Game, log []store.Entry) bool {
	standing := store.Standing(log)
	logged, _ := checkEntries(standing, game)
	drafts, _ := draftPlays(game, logged)
	if slices.ContainsFunc(drafts, func(d draft) bool { return isBeyond(d.play.Key, log) }) {
		return true
	}
	hasLastPlay := findPlay(game, lastKey(standing)) != nil
	return hasLastPlay && game.Status == state.Final && log[len(log)-1].Status != state.Final
}

// isBeyond reports whether a play comes after every play in a log, retracted or not.
func isBeyond(key state.Key, log []store.Entry) bool {
	return !slices.ContainsFunc(log, func(e store.Entry) bool { return e.Play != nil && e.Play.Compare(key) >= 0 })
}

// hasLostAtBats reports whether a game is too much shorter than its log for an overturned call to explain.
func hasLostAtBats(game *state.Game, log []store.Entry) bool {
	logged := lastKey(store.Standing(log))
	if logged == (state.Key{}) {
		// Nothing has happened since "play ball".
		return false
	}
	play := lastPlay(game)
	return play == nil || logged.AtBat-play.AtBat > maxAtBatsRetracted
}

// lastKey returns the key of the latest play among some entries, or the zero Key.
func lastKey(entries []*store.Update) state.Key {
	var last state.Key
	for _, u := range entries {
		if u.Play != nil && u.Play.Compare(last) > 0 {
			last = u.Play.Key
		}
	}
	return last
}
