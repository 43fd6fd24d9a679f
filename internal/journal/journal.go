// Package journal decides what goes in a game's log: given the log and the game, it returns
// the entries to append, with their advice, alerts, cues and captions.
//
// It reads no clock and does no I/O. A missed poll, a restart, a takeover, an overturned call,
// a replay and a scorer's undo all reach it as a game that differs from its log.
//
// An entry is "standing" until a later one retracts it.
package journal

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"time"

	"leadoff/internal/pregame"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// Journal composes the entries of one game. It caches that game's solved matchups, but keeps
// no copy of its log. It is not safe for concurrent use.
type Journal struct {
	models    Models
	objective state.Objective
	// strategies has that of the side that bats in each half.
	strategies map[state.Half]state.Strategy

	// These are set by the first call to Compose, because the log decides the model and the
	// game decides the rules.
	model *policy.Model
	book  *policy.Book
	rules state.Rules
	// earlierMisses counts the misses of books that a change of rules or model replaced.
	earlierMisses int64
}

// New returns a journal that uses whichever model is current when its game begins. Both teams
// start with the default strategy.
func New(models Models, objective state.Objective) *Journal {
	strategies := map[state.Half]state.Strategy{state.Top: state.DefaultStrategy(), state.Bottom: state.DefaultStrategy()}
	return &Journal{models: models, objective: objective, strategies: strategies}
}

// Book returns the cache that advice is looked up in, so that its matchups can be solved ahead
// of time. It returns nil before the first call to Compose.
func (j *Journal) Book() *policy.Book {
	return j.book
}

// Misses returns how many look-ups so far have had to solve a matchup first.
func (j *Journal) Misses() int64 {
	if j.book == nil {
		return 0
	}
	return j.earlierMisses + j.book.Misses()
}

// Compose returns the entries that a response adds to a log, which may be none. The response
// must hold a game. If the log is empty, the entries get firstEpoch.
func (j *Journal) Compose(log []store.Entry, response state.Answer, firstEpoch string) ([]store.Entry, error) {
	return j.ComposeAfter(time.Time{}, log, response, firstEpoch)
}

// ComposeAfter is Compose for a response that ends an outage, which began at silentSince.
func (j *Journal) ComposeAfter(silentSince time.Time, log []store.Entry, response state.Answer, firstEpoch string) ([]store.Entry, error) {
	game := response.Game
	j.openBook(j.modelFor(log), game.Rules)

	position := store.Position{Epoch: firstEpoch}
	if len(log) > 0 {
		position = log[len(log)-1].Position
	}
	entryTime := nextEntryTime(log, response.Arrived)
	history := store.Standing(log)
	drafts := compare(history, game)
	switch {
	case len(drafts) > 0:
	case j.HasNewModel(log), j.hasNewNotes(log, game):
		// Screens show the notes and the model's age, and before the game no other entry would update them.
		drafts = []draft{{status: game.Status}}
	case j.HasNewStrategy(log):
		drafts = []draft{{status: game.Status, situation: log[len(log)-1].Situation, newStrategy: true}}
	}

	var entries []store.Entry
	for _, d := range drafts {
		position.Seq++
		history = slices.DeleteFunc(history, func(u *store.Update) bool { return slices.Contains(d.retracts, u.Seq) })
		u := j.buildUpdate(d, game, history)
		u.Position = position
		u.Time = entryTime
		if len(entries) == 0 {
			u.SilentSince = silentSince.UTC()
		}

		entry, err := store.NewEntry(u)
		if err != nil {
			return nil, fmt.Errorf("encode entry %d: %w", u.Seq, err)
		}
		entries = append(entries, entry)
		// Later drafts must see this entry's alerts and cues, so as not to repeat them.
		history = append(history, &u)
	}
	return entries, nil
}

// openBook starts a new book if the model or the rules have changed.
func (j *Journal) openBook(model *policy.Model, rules state.Rules) {
	if j.model == model && j.rules == rules {
		return
	}
	j.earlierMisses = j.Misses()
	j.model = model
	j.book = model.Book(rules, j.objective)
	j.rules = rules
}

// nextEntryTime returns the time for a log's next entries: the arrival time, unless the last
// entry is later.
func nextEntryTime(log []store.Entry, arrived time.Time) time.Time {
	if len(log) > 0 && arrived.Before(log[len(log)-1].Time) {
		// Broadcast delays need times that never decrease, and the node that wrote last may
		// have had a clock that was ahead.
		return log[len(log)-1].Time
	}
	return arrived.UTC()
}

// Models supplies a journal's model, which may be replaced while the server runs.
type Models interface {
	// Current returns the model for a game that has not begun.
	Current() *policy.Model
	// ByID returns the model with this id, or nil if it is no longer in memory.
	ByID(id string) *policy.Model
}

// modelFor returns the model to use for a log's next entries. A game that has begun keeps its
// model, so that its leads change only because of what happens in the game.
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

// HasNewModel reports whether a game that has not begun was logged with a model that has since
// been replaced. Compose then adds an entry, even if the game has not changed.
func (j *Journal) HasNewModel(log []store.Entry) bool {
	if len(log) == 0 {
		return false
	}
	last := log[len(log)-1]
	return last.NoAdvice == state.NotStarted && last.Model != j.models.Current().ID()
}

// hasNewNotes reports whether the notes on a game that has not begun have changed since its last
// entry, as they may when a starter is named or a batting order is posted.
func (j *Journal) hasNewNotes(log []store.Entry, game *state.Game) bool {
	if len(log) == 0 {
		return false
	}
	last := &log[len(log)-1]
	return last.NoAdvice == state.NotStarted && !slices.Equal(last.Notes, pregame.Notes(j.model, game))
}

// replayEpoch can be a constant because no client ever resumes from a replayed log.
const replayEpoch = "replay"

// Replay returns the log that a game's frames would produce if each arrived at its own time stamp.
func (j *Journal) Replay(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
	var log []store.Entry
	var validator FeedValidator
	for game, err := range frames {
		if err != nil {
			return nil, err
		}
		response := state.Answer{Game: game, Arrived: game.AsOf}
		if validator.Check(log, response) != nil {
			continue
		}
		entries, err := j.Compose(log, response, replayEpoch)
		if err != nil {
			return nil, fmt.Errorf("replay game %s: %w", game.ID, err)
		}
		log = append(log, entries...)
	}
	return log, nil
}
