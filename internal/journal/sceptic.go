package journal

import (
	"time"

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

// Sceptic tells the answers that a log shows to be bad from the rest. The zero
// Sceptic is ready to use.
type Sceptic struct {
	// shortSince is when the game began to be far shorter than its log. It is zero while the game is not.
	shortSince time.Time
}

// Believes reports whether an answer, which must hold a game, may go into a log.
func (s *Sceptic) Believes(log []store.Entry, answer state.Answer) bool {
	game := answer.Game
	if IsOlder(game, log) {
		return false
	}
	if game.Status.CalledOff() || !hasLostAtBats(game, log) {
		s.shortSince = time.Time{}
		return true
	}
	if s.shortSince.IsZero() {
		s.shortSince = answer.Arrived
	}
	return answer.Arrived.Sub(s.shortSince) > LossBelievedAfter
}

// SeesLoss reports whether the latest game had lost at-bats that the log held.
func (s *Sceptic) SeesLoss() bool {
	return !s.shortSince.IsZero()
}

// LastFeedTime returns the source's stamp on a log's last entry. It is zero for an empty log.
func LastFeedTime(log []store.Entry) time.Time {
	if len(log) == 0 {
		return time.Time{}
	}
	return log[len(log)-1].FeedTime
}

// IsOlder reports whether a log has already gone past a game. A node that has
// just taken over can be served a document older than its forerunner's.
func IsOlder(game *state.Game, log []store.Entry) bool {
	return game.AsOf.Before(LastFeedTime(log))
}

func hasLostAtBats(game *state.Game, log []store.Entry) bool {
	logged, begun := lastAtBat(log)
	if !begun {
		return false
	}
	play := lastPlay(game)
	return play == nil || logged-play.AtBat > mostAtBatsTakenBack
}

// lastAtBat returns the highest at-bat that stands in a log, if a play has been made.
func lastAtBat(log []store.Entry) (atBat int, begun bool) {
	for _, u := range store.Standing(log) {
		if u.Play != nil && u.Play.Kind != state.PlayBall {
			atBat = max(atBat, u.Play.AtBat)
			begun = true
		}
	}
	return atBat, begun
}
