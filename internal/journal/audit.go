package journal

import (
	"reflect"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// audit checks a log's standing entries against the game. It returns each
// play's latest entry among those that are true, and the numbers of the others.
func audit(standing []*store.Update, game *state.Game) (logged map[state.Key]*store.Update, retracts []int64) {
	logged = make(map[state.Key]*store.Update, len(game.Plays))
	for _, entry := range standing {
		if entry.Play == nil {
			if endedTooSoon(entry, game) {
				retracts = append(retracts, entry.Seq)
			}
			continue
		}
		if leavesOut(game, entry.Play.Key) {
			continue
		}
		play := findPlay(game, entry.Play.Key)
		switch {
		case play == nil && mayOmitPlays(game):
		case play != nil && bearsOut(play, entry):
			logged[play.Key] = entry
		default:
			retracts = append(retracts, entry.Seq)
		}
	}
	return logged, retracts
}

// endedTooSoon reports whether an entry gave the result of a game that has gone
// on. A scorer who ends a game and reopens it has made no mistake to correct.
func endedTooSoon(entry *store.Update, game *state.Game) bool {
	if entry.Status != state.Final || game.Source == state.FromScorer {
		return false
	}
	return game.Status == state.Live || game.Status == state.Final && entry.Score != game.Score()
}

// leavesOut reports whether a play comes before the first that a game gives.
// A source that knows its earlier plays to be unchanged need give only the last few.
func leavesOut(game *state.Game, key state.Key) bool {
	return len(game.Plays) > 0 && key.Compare(game.Plays[0].Key) < 0
}

// mayOmitPlays is true of news that a game is put off, or is yet to be played.
// Such news need hold no plays, but those that were made still happened.
func mayOmitPlays(game *state.Game) bool {
	return game.Status.CalledOff() || game.Status == state.Scheduled
}

// findPlay returns nil if the game has no play with that key.
func findPlay(game *state.Game, key state.Key) *state.Play {
	i, found := slices.BinarySearchFunc(game.Plays, key, func(play state.Play, key state.Key) int {
		return play.Compare(key)
	})
	if !found {
		return nil
	}
	return &game.Plays[i]
}

// bearsOut reports whether an entry was true of a play, if only on the way to
// its end. Wording does not count, so a rewritten description announces nothing.
func bearsOut(play *state.Play, entry *store.Update) bool {
	if play.Kind != entry.Play.Kind || !beginsWith(play.Events, entry.Play.Events) {
		return false
	}
	switch {
	case play.Scoring != nil && !isSameTap(play, entry):
		return false
	case entry.Situation != nil:
		return slices.ContainsFunc(play.Next, entry.Situation.Agrees)
	case entry.NoAdvice == state.GameOver:
		return play.EndsGame && play.After.Score == entry.Score
	default:
		// The entry said only that the play was under way.
		return true
	}
}

// isSameTap is stricter than a feed's plays need. A scorer's log is all that there is
// of his game, so whatever a mend changes has to be written again.
func isSameTap(play *state.Play, entry *store.Update) bool {
	logged := entry.Play
	before := &play.Before
	sameStart := logged.Inning == before.Inning && logged.Half == before.Half && logged.Outs == before.Outs
	samePeople := logged.Batter == before.Batter && logged.Pitcher == before.Pitcher
	sameEnd := reflect.DeepEqual(entry.Situation, play.Settled())
	return sameStart && samePeople && sameEnd && logged.Text == play.Text && reflect.DeepEqual(logged.Tap, play.Scoring)
}

func beginsWith(events, first []state.Event) bool {
	return len(events) >= len(first) && slices.EqualFunc(events[:len(first)], first, confirms)
}

// confirms lets a pickoff turn out to have been an attempt too, which adds to what was logged and takes nothing back.
func confirms(event, logged state.Event) bool {
	same := event.Kind == logged.Kind && event.From == logged.From && event.Runner.Is(logged.Runner)
	return same && event.SafeOnError == logged.SafeOnError && (event.Going || !logged.Going)
}
