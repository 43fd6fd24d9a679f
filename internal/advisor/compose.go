package advisor

import (
	"cmp"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
	"leadoff/state/store"
)

// compose returns the entries that the latest answer adds to the log.
func (w *writer) compose() ([]store.Entry, error) {
	game := w.answer.Game
	if w.book == nil || w.rules != game.Rules {
		w.book, w.rules = w.Model.Book(game.Rules, w.Objective), game.Rules
	}
	misses := w.book.Misses()
	defer func() { w.Metrics.missed(w.book.Misses() - misses) }()

	position, now := store.Position{Epoch: store.NewName()}, w.answer.Arrived.UTC()
	if last := w.last(); last != nil {
		if position = last.Position; now.Before(last.Time) { // another node's clock was ahead
			now = last.Time
		}
	}
	var entries []store.Entry
	history := store.Standing(w.log)
	for _, d := range compare(w.log, game) {
		position.Seq++
		u := store.Update{
			Game: game.ID, Position: position, Status: d.status, Time: now, FeedTime: game.AsOf.UTC(),
			Situation: d.situation, Counsel: w.counsel(d, game), Retracts: d.retracts,
			Score: game.Score(), Info: game.Info, Model: w.Model.ID(),
		}
		if d.play != nil {
			u.Play, u.Score = w.record(d.play), d.play.After.Score
			u.Alerts = alerts(&u, d, history)
		}
		u.Caption = caption(&u)
		entry, err := store.NewEntry(u)
		if err != nil {
			return nil, err
		}
		entries, history = append(entries, entry), append(history, &u)
	}
	return entries, nil
}

var reasonForStatus = map[state.Status]state.Reason{
	state.Scheduled: state.NotStarted, state.Review: state.UnderReview,
	state.Delayed: state.PlayStopped, state.Suspended: state.PlayStopped,
	state.Postponed: state.NotPlayed, state.Cancelled: state.NotPlayed, state.Final: state.GameOver,
}

func (w *writer) counsel(d draft, game *state.Game) state.Counsel {
	play := d.play
	if play == nil && len(game.Plays) > 0 {
		play = &game.Plays[len(game.Plays)-1]
	}
	reason := reasonForStatus[d.status]
	switch {
	case reason != "":
	case d.situation != nil && d.situation.Check(game.Rules) == nil:
		return w.book.Advise(*d.situation)
	case d.situation != nil || play == nil:
		reason = state.UnknownSituation
	case play.EndsGame:
		reason = state.GameOver
	default:
		reason = state.PlayInProgress
	}
	return state.Counsel{NoAdvice: reason}
}

func (w *writer) record(play *state.Play) *store.PlayRecord {
	s := play.Before
	record := &store.PlayRecord{
		Key: play.Key, Kind: play.Kind, Text: play.Text, Time: play.Time.UTC(),
		Inning: s.Inning, Half: s.Half, Outs: s.Outs, Batter: s.Batter, Pitcher: s.Pitcher,
		Events: play.Events, EndsPlateAppearance: play.EndsPlateAppearance,
	}
	if play.Kind.Disengages() {
		record.Runner = cmp.Or(s.Runner(play.Target), s.Runner(s.Bases().Stealer()), s.Third)
	}
	if added, ok := w.Model.WinAdded(w.rules, play); ok {
		record.WinAdded = new(scalar.Round(added, 4))
	}
	return record
}
