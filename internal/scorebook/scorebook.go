// Package scorebook keeps the games that people score by hand.
//
// Such a game has no source but its own log. Each tap brings the game up to
// date with the log, changes it, and has the difference appended, so any node can take
// any tap and nothing is lost in a restart.
package scorebook

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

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
	// longestTapID has room for a UUID.
	longestTapID = 64
	// keptSheets is how many games' plays stay in memory between taps. Any other is read from its log again.
	keptSheets = 32
)

const errNotByHand = state.Refusal("This game is not scored by hand.")

// Writer writes games' logs.
type Writer interface {
	// Amend calls change with a game's log, appends what the game that it returns
	// adds, and returns the last entry. If change fails, nothing is written.
	Amend(ctx context.Context, id string, change func(log []store.Entry) (*state.Game, error)) (store.Entry, error)
	// Hold has a copy of a game's log kept, to be written back if the store loses it.
	Hold(id string)
}

// Scorebook takes scorers' entries. Its fields are set before use.
type Scorebook struct {
	// Store is only read. All writing goes through Writer.
	Store  store.Store
	Writer Writer
	// Players' names are looked up in the current one of Models.
	Models journal.Models

	mu     sync.Mutex
	sheets *simplelru.LRU[string, *sheet]
}

// Create starts a game that has no feed, and returns its first update.
func (b *Scorebook) Create(ctx context.Context, setup state.Setup) (store.Entry, error) {
	away, home, err := b.sidesOf(ctx, setup)
	if err != nil {
		return store.Entry{}, err
	}
	game, err := scorer.NewBetween(idPrefix+store.NewName(), away, home, setup, time.Now())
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
	if !strings.HasPrefix(id, idPrefix) {
		// This is checked before Amend, which would wait in vain for a followed game's lease.
		last, err := b.Store.Latest(ctx, id)
		if err != nil {
			return store.Entry{}, err
		}
		if last.Info.Source != state.FromScorer {
			return store.Entry{}, errNotByHand
		}
	}

	s := b.takeSheet(id)
	defer b.putSheet(id, s)
	return b.Writer.Amend(ctx, id, func(log []store.Entry) (*state.Game, error) {
		if err := checkGame(log); err != nil {
			return nil, err
		}
		game := s.game(log)
		if s.tapIDs[tap.ID] {
			// The game is as its log says, so nothing is written.
			return since(game, len(game.Plays)), nil
		}
		if err := checkTap(tap, log); err != nil {
			return nil, err
		}
		return b.enter(ctx, game, tap)
	})
}

func (b *Scorebook) enter(ctx context.Context, game *state.Game, tap state.Tap) (*state.Game, error) {
	scoring, err := b.consult(ctx, game, tap)
	if err != nil {
		return nil, err
	}
	unchanged, err := scorer.Enter(game, scoring, b.finder(scoring.Amateur), time.Now())
	if err != nil {
		return nil, err
	}
	// The roster comes first. If the log then fails, the tap is sent again, and keeping a time twice does no harm.
	if tap.Action == "time" && tap.Replaces == nil && tap.Before == nil {
		if err := b.keepTime(ctx, game); err != nil {
			return nil, err
		}
	}
	return since(game, unchanged), nil
}

// since leaves out all but the last of a game's unchanged plays, so that a tap costs the same in a long game.
func since(game *state.Game, unchanged int) *state.Game {
	game.Plays = game.Plays[unchanged-1:]
	return game
}

// Hold has this node keep a copy of a game, in case the store loses it.
func (b *Scorebook) Hold(id string) {
	b.Writer.Hold(id)
}

// takeSheet removes a game's sheet from those kept, so that no two taps use one at once.
func (b *Scorebook) takeSheet(id string) *sheet {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.sheets == nil {
		// Only a size below one is an error.
		b.sheets, _ = simplelru.NewLRU[string, *sheet](keptSheets, nil)
	}
	s, kept := b.sheets.Peek(id)
	if !kept {
		return &sheet{}
	}
	b.sheets.Remove(id)
	return s
}

func (b *Scorebook) putSheet(id string, s *sheet) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if len(s.plays) > 0 {
		b.sheets.Add(id, s)
	}
}

// checkGame returns why a log can take no taps.
func checkGame(log []store.Entry) error {
	switch {
	case len(log) == 0:
		return store.ErrNotFound
	case log[0].Info.Source != state.FromScorer:
		return errNotByHand
	default:
		return nil
	}
}

// checkTap returns why a log can take no such tap.
func checkTap(tap state.Tap, log []store.Entry) error {
	switch {
	case len(tap.ID) > longestTapID:
		return state.Refusal(fmt.Sprintf("A tap's id has at most %d bytes.", longestTapID))
	case tap.Seq != 0 && tap.Seq != int64(len(log)):
		return store.ErrConflict
	case len(log) >= longestLog && tap.Action != "end":
		return state.Refusal(fmt.Sprintf("The game has reached the limit of %d entries, and can only be ended.", longestLog))
	default:
		return nil
	}
}
