package journal

import (
	"reflect"
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// draft is an entry that the log lacks, before it has advice or a number.
type draft struct {
	status    state.Status
	situation *state.Situation
	// play is nil if only the status changed, or if the draft restates the present.
	play *state.Play
	// amends is the same play's earlier entry, if there is one.
	amends   *store.Update
	retracts []int64
}

// compare returns what must be appended for a log's standing entries to say what
// the game does. After those drafts, the log's last entry is always the game's present.
func compare(standing []*store.Update, game *state.Game) []draft {
	logged, retracts := audit(standing, game)
	drafts, situation := draftPlays(game, logged)

	present := draft{status: game.Status}
	if !game.Status.Over() {
		present.situation = situation
	}

	var endsAtPresent bool
	switch {
	case len(drafts) > 0:
		last := drafts[len(drafts)-1]
		endsAtPresent = present.says(last.status, last.situation)
	case len(retracts) > 0:
		// A retraction needs an entry to carry it, even one that tells nothing new.
	case len(standing) > 0:
		// Only a later entry can retract one, so this is the log's last.
		last := standing[len(standing)-1]
		endsAtPresent = present.says(last.Status, last.Situation) && !hasNewStart(last, game)
	}
	if !endsAtPresent {
		drafts = append(drafts, present)
	}

	if len(retracts) > 0 {
		drafts[0].retracts = retracts
	}
	return drafts
}

// hasNewStart reports whether a game that is yet to begin has been moved, or given its time, since an entry.
func hasNewStart(entry *store.Update, game *state.Game) bool {
	sameStart := entry.Info.Start.Equal(game.Start) && entry.Info.StartTBD == game.StartTBD
	return game.Status == state.Scheduled && !sameStart
}

// says reports whether the draft has this status and this situation.
func (d draft) says(status state.Status, situation *state.Situation) bool {
	return d.status == status && sameSituation(d.situation, situation)
}

// draftPlays returns a draft for each play that the log lacks or has only a
// part of, and the situation that the plays end in.
func draftPlays(game *state.Game, logged map[state.Key]*store.Update) ([]draft, *state.Situation) {
	// The game was in play when these were made, unless nobody knows what state it is in.
	status := state.Live
	if game.Status == state.Unknown {
		status = state.Unknown
	}
	latest := latestKey(logged)

	var drafts []draft
	var situation *state.Situation
	for i := range game.Plays {
		play := &game.Plays[i]
		if canWaitForResult(play) {
			continue
		}

		earlier := logged[play.Key]
		var wanted bool
		if earlier == nil {
			wanted = isNews(play, situation, game)
		} else {
			wanted = addsTo(earlier, play, play.Key == latest)
		}

		situation = play.Settled()
		if wanted {
			drafts = append(drafts, draft{status: status, situation: situation, play: play, amends: earlier})
		}
	}
	return drafts, situation
}

func latestKey(logged map[state.Key]*store.Update) state.Key {
	var latest state.Key
	for key := range logged {
		if key.Compare(latest) > 0 {
			latest = key
		}
	}
	return latest
}

// canWaitForResult reports whether a play is a ball in play with no result yet,
// and with no advice on screen that would have to come down meanwhile.
func canWaitForResult(play *state.Play) bool {
	awaitsResult := play.Settled() == nil && !play.EndsGame
	nobodyCouldSteal := play.Before.Bases().Stealer() == state.Plate
	return awaitsResult && nobodyCouldSteal
}

// isNews reports whether a play that has no entry needs one. A two-strike foul does not.
func isNews(play *state.Play, before *state.Situation, game *state.Game) bool {
	situationChanged := !sameSituation(before, play.Settled())
	hasEvents := len(play.Events) > 0
	// Under no limit a throw changes no situation, but the report counts it.
	uncountedThrow := play.Kind.Disengages() && game.Rules.Limit == state.NoLimit
	// A tap can be undone only if it has an entry of its own.
	isTap := game.Source == state.FromScorer

	return situationChanged || hasEvents || uncountedThrow || isTap
}

// addsTo reports whether a play has come to say more than its entry does. A
// feed may tell a play in parts: the ball, then the steal, then a pinch runner.
func addsTo(entry *store.Update, play *state.Play, isLatest bool) bool {
	gainedEvents := !beginsWith(entry.Play.Events, play.Events)
	scoreChanged := play.After.Score != entry.Score
	nowEndsGame := play.EndsGame && entry.NoAdvice != state.GameOver
	// A new batter's name is not worth going back in the game for, but a first result is.
	worthRevisiting := isLatest || entry.Situation == nil
	situationChanged := worthRevisiting && !sameSituation(entry.Situation, play.Settled())

	return gainedEvents || scoreChanged || situationChanged || nowEndsGame
}

func sameSituation(a, b *state.Situation) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Same(*b)
}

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
