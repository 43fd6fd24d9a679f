// Package journal decides what a game's log says: given the log and the game,
// it returns the entries to append, with their advice, alerts and captions.
//
// It reads no clock and does no I/O. A missed poll, a restart, a takeover, an
// overturned call, a replay and a scorer's undo are all the same to it: a game
// that differs from its log.
package journal

import (
	"cmp"
	"iter"
	"time"

	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// Journal composes the entries of one game. It keeps that game's solved
// matchups, and nothing of its log. It is not safe for concurrent use.
type Journal struct {
	models    Models
	objective state.Objective

	// The first answer opens the book, since the game's log decides its model, and the game its rules.
	model *policy.Model
	book  *policy.Book
	rules state.Rules
	// earlierMisses is from the books that a change of rules or of model has replaced.
	earlierMisses int64
}

// New returns a journal that advises from the model which is current when its game begins.
func New(models Models, objective state.Objective) *Journal {
	return &Journal{models: models, objective: objective}
}

// Book returns the matchups that advice is looked up in, so that they can be
// solved ahead of time. It is nil until Compose has seen the game.
func (j *Journal) Book() *policy.Book {
	return j.book
}

// Misses is how many look-ups so far have had to solve a matchup first.
func (j *Journal) Misses() int64 {
	if j.book == nil {
		return 0
	}
	return j.earlierMisses + j.book.Misses()
}

// Compose returns the entries that an answer adds to a log, which may be none.
// The answer must hold a game. An empty log begins under firstEpoch.
func (j *Journal) Compose(log []store.Entry, answer state.Answer, firstEpoch string) ([]store.Entry, error) {
	return j.ComposeAfter(time.Time{}, log, answer, firstEpoch)
}

// ComposeAfter is Compose for an answer that ends an outage, which began at silentSince.
func (j *Journal) ComposeAfter(silentSince time.Time, log []store.Entry, answer state.Answer, firstEpoch string) ([]store.Entry, error) {
	game := answer.Game
	j.openBook(j.modelFor(log), game.Rules)

	position := store.Position{Epoch: firstEpoch}
	if len(log) > 0 {
		position = log[len(log)-1].Position
	}
	learnt := timeAfter(log, answer.Arrived)
	history := store.Standing(log)
	drafts := compare(history, game)
	if len(drafts) == 0 && j.HasNewModel(log) {
		// The screens say how old the model is, and nothing else would tell them before the game.
		drafts = []draft{{status: game.Status}}
	}

	var entries []store.Entry
	for _, d := range drafts {
		position.Seq++
		u := j.update(d, game, history)
		u.Position = position
		u.Time = learnt
		if len(entries) == 0 {
			u.SilentSince = silentSince.UTC()
		}

		entry, err := store.NewEntry(u)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry)
		history = append(history, &u)
	}
	return entries, nil
}

func (j *Journal) openBook(model *policy.Model, rules state.Rules) {
	if j.model == model && j.rules == rules {
		return
	}
	j.earlierMisses = j.Misses()
	j.model = model
	j.book = model.Book(rules, j.objective)
	j.rules = rules
}

// timeAfter returns the time for a log's next entries. Delays rely on times that
// never fall, and the node that wrote last may have had a clock that was ahead.
func timeAfter(log []store.Entry, arrived time.Time) time.Time {
	if len(log) > 0 && arrived.Before(log[len(log)-1].Time) {
		return log[len(log)-1].Time
	}
	return arrived.UTC()
}

// Models is where a journal gets its model, which may be replaced as time goes on.
type Models interface {
	Current() *policy.Model
	// ByID returns nil for a model that is no longer held.
	ByID(id string) *policy.Model
}

// modelFor keeps a game that has begun with its model, so that its leads move only for what happens in it.
func (j *Journal) modelFor(log []store.Entry) *policy.Model {
	if len(log) == 0 {
		return j.models.Current()
	}
	last := log[len(log)-1]
	if last.NoAdvice == state.NotStarted || last.Status.CalledOff() {
		return j.models.Current()
	}
	// A node that has restarted, or is taking the game over, may not have the log's model.
	return cmp.Or(j.models.ByID(last.Model), j.model, j.models.Current())
}

// HasNewModel reports whether a game that has yet to begin is logged under a
// model which has been replaced. Compose then adds an entry, even if the game has not changed.
func (j *Journal) HasNewModel(log []store.Entry) bool {
	if len(log) == 0 {
		return false
	}
	last := log[len(log)-1]
	return last.NoAdvice == state.NotStarted && last.Model != j.models.Current().ID()
}

// replayEpoch can be a constant because no client ever resumes from such a log.
const replayEpoch = "replay"

// Replay returns the log that a game's frames would leave if each arrived at
// the moment of its stamp.
func (j *Journal) Replay(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
	var log []store.Entry
	var sceptic Sceptic
	for game, err := range frames {
		if err != nil {
			return nil, err
		}
		answer := state.Answer{Game: game, Arrived: game.AsOf}
		if sceptic.Doubt(log, answer) != nil {
			continue
		}
		entries, err := j.Compose(log, answer, replayEpoch)
		if err != nil {
			return nil, err
		}
		log = append(log, entries...)
	}
	return log, nil
}
