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
	// LossBelievedAfter is how long a game must stay far shorter than its log
	// before the loss is believed.
	LossBelievedAfter = 2 * time.Minute
	// mostAtBatsTakenBack leaves room to spare: an overturned call takes back one at-bat, never several.
	mostAtBatsTakenBack = 2
)

// These are why a Sceptic refuses an answer.
var (
	errOlder      = errors.New("it is older than the log")
	errLostAtBats = errors.New("it has lost at-bats that the log holds")
)

// Sceptic tells the answers that a log shows to be bad from the rest. The zero
// Sceptic is ready to use.
type Sceptic struct {
	// shortSince is when the game began to be far shorter than its log. It is zero while the game is not.
	shortSince time.Time
}

// Doubt returns why an answer, which must hold a game, may not go into a log, or nil if it may.
func (s *Sceptic) Doubt(log []store.Entry, answer state.Answer) error {
	if IsOlder(answer, log) {
		return errOlder
	}
	if !mayOmitPlays(answer.Game) && hasLostAtBats(answer.Game, log) {
		if s.shortSince.IsZero() {
			s.shortSince = answer.Arrived
		}
		if answer.Arrived.Sub(s.shortSince) <= LossBelievedAfter {
			return errLostAtBats
		}
	}
	s.shortSince = time.Time{}
	return nil
}

// LastFeedTime returns the source's stamp on a log's last entry. It is zero for an empty log.
func LastFeedTime(log []store.Entry) time.Time {
	if len(log) == 0 {
		return time.Time{}
	}
	return log[len(log)-1].FeedTime
}

// IsOlder reports whether a log has already gone past an answer's game. A node
// that has just taken over can be served a document older than its forerunner's.
func IsOlder(answer state.Answer, log []store.Entry) bool {
	further := func() bool { return goesFurther(answer.Game, log) }
	return stamp.Outdated(answer.Game.AsOf, LastFeedTime(log), answer.Arrived, further)
}

// goesFurther reports whether a game has something to tell after all that a log has
// held. Retracted plays count, since an old answer still has those.
func goesFurther(game *state.Game, log []store.Entry) bool {
	standing := store.Standing(log)
	logged, _ := audit(standing, game)
	drafts, _ := draftPlays(game, logged)
	if slices.ContainsFunc(drafts, func(d draft) bool { return isBeyond(d.play.Key, log) }) {
		return true
	}
	hasEveryPlay := findPlay(game, lastKey(standing)) != nil
	return hasEveryPlay && game.Status == state.Final && log[len(log)-1].Status != state.Final
}

// isBeyond reports whether a play comes after every one that a log has told of.
func isBeyond(key state.Key, log []store.Entry) bool {
	return !slices.ContainsFunc(log, func(e store.Entry) bool { return e.Play != nil && e.Play.Compare(key) >= 0 })
}

func hasLostAtBats(game *state.Game, log []store.Entry) bool {
	logged := lastKey(store.Standing(log))
	if logged == (state.Key{}) {
		// Nothing has happened since "play ball".
		return false
	}
	play := lastPlay(game)
	return play == nil || logged.AtBat-play.AtBat > mostAtBatsTakenBack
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
