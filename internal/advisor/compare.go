package advisor

import (
	"slices"

	"leadoff/state"
	"leadoff/state/store"
)

// draft is an entry that the log lacks, before it has advice or a number.
type draft struct {
	status    state.Status
	situation *state.Situation
	play      *state.Play   // nil if only the status changed, or to restate the present
	amends    *store.Update // the same play's earlier entry, if there is one
	retracts  []int64
}

// compare returns what must be appended for a log to say what the game does.
// After them, the log's last entry is always the game's present.
func compare(log []store.Entry, game *state.Game) []draft {
	logged, retracts := audit(store.Standing(log), game)
	var reached state.Key
	for key := range logged {
		if key.Compare(reached) > 0 {
			reached = key
		}
	}
	status := state.Live
	if game.Status == state.Unknown {
		status = state.Unknown
	}
	var drafts []draft
	var present *state.Situation
	for i := range game.Plays {
		play := &game.Plays[i]
		next, earlier := play.Settled(), logged[play.Key]
		if next == nil && !play.EndsGame && play.Before.Bases().Stealer() == state.Plate {
			continue // a ball in play, with no advice on screen to take down
		}
		wanted := !same(present, next) || matters(play, game)
		if earlier != nil {
			// A new batter's name is not worth going back in the game for.
			wanted = len(earlier.Play.Events) < len(play.Events) || earlier.Score != play.After.Score ||
				!same(earlier.Situation, next) && (play.Key == reached || earlier.Situation == nil) ||
				play.EndsGame && earlier.NoAdvice != state.GameOver
		}
		if present = next; wanted {
			drafts = append(drafts, draft{status: status, situation: next, play: play, amends: earlier})
		}
	}
	if game.Status.Over() {
		present = nil
	}

	var end draft
	if len(drafts) > 0 {
		end = drafts[len(drafts)-1]
	} else if len(log) > 0 && retracts == nil {
		end = draft{status: log[len(log)-1].Status, situation: log[len(log)-1].Situation}
	}
	if end.status != game.Status || !same(end.situation, present) {
		drafts = append(drafts, draft{status: game.Status, situation: present})
	}
	if retracts != nil {
		drafts[0].retracts = retracts
	}
	return drafts
}

// matters reports whether a play is logged even if it changed no situation.
func matters(play *state.Play, game *state.Game) bool {
	return len(play.Events) > 0 ||
		play.Kind.Disengages() && game.Rules.Limit == state.NoLimit || // not counted, but the report wants it
		game.Source == state.FromScorer // so that each tap can be undone
}

// audit returns each play's latest entry among those that the game bears out,
// and the numbers of those that it does not.
func audit(standing []*store.Update, game *state.Game) (logged map[state.Key]*store.Update, retracts []int64) {
	logged = make(map[state.Key]*store.Update, len(standing))
	for _, u := range standing {
		if u.Play == nil {
			continue
		}
		i, found := slices.BinarySearchFunc(game.Plays, u.Play.Key, func(p state.Play, key state.Key) int { return p.Compare(key) })
		if found && bearsOut(&game.Plays[i], u) {
			logged[u.Play.Key] = u
		} else if found || !game.Status.CalledOff() {
			retracts = append(retracts, u.Seq)
		}
	}
	return logged, retracts
}

// bearsOut reports whether an entry was true of a play, if only on the way to
// its end. Wording does not count, so a rewritten description announces nothing.
func bearsOut(play *state.Play, u *store.Update) bool {
	events := u.Play.Events
	sameEvent := func(a, b state.Event) bool { return a.Kind == b.Kind && a.From == b.From && a.Runner.Is(b.Runner) }
	switch {
	case play.Kind != u.Play.Kind, len(events) > len(play.Events), !slices.EqualFunc(events, play.Events[:len(events)], sameEvent):
		return false
	case u.Situation != nil:
		return slices.ContainsFunc(play.Next, u.Situation.Agrees)
	case u.NoAdvice == state.GameOver:
		return play.EndsGame && u.Score == play.After.Score
	default:
		return true
	}
}

func same(a, b *state.Situation) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Same(*b)
}
