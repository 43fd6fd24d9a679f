// Package scorebook keeps the games that people score by hand.
//
// Such a game has no source but its own log. Each tap rebuilds the game from
// the log, changes it, and has the difference appended, so any node can take
// any tap and nothing is lost in a restart.
package scorebook

import (
	"context"
	"fmt"
	"time"

	"leadoff/feed/scorer"
	"leadoff/internal/journal"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	// idPrefix keeps a scored game's id apart from any gamePk.
	idPrefix = "s-"
	// longestLog is many times the longest game, and bounds what one scorer can store.
	longestLog = 5000
)

// Writer writes games' logs.
type Writer interface {
	// Amend calls change with a game's log, appends what the game that it returns
	// adds, and returns the last entry. If change fails, nothing is written.
	Amend(ctx context.Context, id string, change func(log []store.Entry) (*state.Game, error)) (store.Entry, error)
}

// Scorebook takes scorers' entries. Its fields are set before use.
type Scorebook struct {
	// Store is only read. All writing goes through Writer.
	Store  store.Store
	Writer Writer
	// Players' names are looked up in the current one of Models.
	Models journal.Models
}

// Create starts a game that has no feed, and returns its first update.
func (b *Scorebook) Create(ctx context.Context, setup state.Setup) (store.Entry, error) {
	game, err := scorer.New(idPrefix+store.NewName(), setup, time.Now())
	if err != nil {
		return store.Entry{}, err
	}
	return b.Writer.Amend(ctx, game.ID, func([]store.Entry) (*state.Game, error) {
		return game, nil
	})
}

// Score enters a tap, and returns the latest update. Besides the store's errors
// it returns a state.Refusal for an impossible tap, and store.ErrConflict for
// one made on a screen that was behind.
func (b *Scorebook) Score(ctx context.Context, id string, tap state.Tap) (store.Entry, error) {
	// The source is checked before Amend, which would wait in vain for a followed game's lease.
	last, err := b.Store.Latest(ctx, id)
	if err != nil {
		return store.Entry{}, err
	}
	if last.Info.Source != state.FromScorer {
		return store.Entry{}, state.Refusal("This game is not scored by hand.")
	}

	return b.Writer.Amend(ctx, id, func(log []store.Entry) (*state.Game, error) {
		if err := checkTap(tap, log); err != nil {
			return nil, err
		}
		game := rebuild(log)
		if err := scorer.Apply(game, tap, b.findPlayer, time.Now()); err != nil {
			return nil, err
		}
		return game, nil
	})
}

// checkTap returns why a log can take no such tap, whatever its action.
func checkTap(tap state.Tap, log []store.Entry) error {
	switch {
	case len(log) == 0:
		return store.ErrNotFound
	case tap.Seq != 0 && tap.Seq != int64(len(log)):
		return store.ErrConflict
	case len(log) >= longestLog:
		return state.Refusal(fmt.Sprintf("The game has reached the limit of %d entries.", longestLog))
	default:
		return nil
	}
}
