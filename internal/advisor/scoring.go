package advisor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"

	"leadoff/feed/scorer"
	"leadoff/internal/pause"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// longestScoredLog is many times the longest game, and bounds what one scorer can store.
const longestScoredLog = 5000

// Create starts a game that has no feed, and returns its first update.
func (a *Advisor) Create(ctx context.Context, setup state.Setup) (store.Entry, error) {
	game, err := scorer.New("s-"+store.NewName(), setup, time.Now())
	if err != nil {
		return store.Entry{}, err
	}
	return a.amend(ctx, game.ID, func([]store.Entry) (*state.Game, error) { return game, nil })
}

// Score enters a tap, and returns the latest update. Besides the store's errors
// it returns a state.Refusal for an impossible tap, and store.ErrConflict for
// one made on a screen that was behind.
func (a *Advisor) Score(ctx context.Context, id string, tap state.Tap) (store.Entry, error) {
	if last, err := a.Store.Latest(ctx, id); err != nil {
		return last, err
	} else if last.Info.Source != state.FromScorer {
		return last, state.Refusal("This game is not scored by hand.")
	}
	return a.amend(ctx, id, func(log []store.Entry) (*state.Game, error) {
		switch {
		case len(log) == 0:
			return nil, store.ErrNotFound
		case tap.Seq != 0 && tap.Seq != int64(len(log)):
			return nil, store.ErrConflict
		case len(log) >= longestScoredLog:
			return nil, state.Refusal(fmt.Sprintf("The game has reached the limit of %d entries.", longestScoredLog))
		}
		game := rebuild(log)
		return game, scorer.Apply(game, tap, a.find, time.Now())
	})
}

// amend holds the lease for one change only, so that any node can take a tap.
func (a *Advisor) amend(ctx context.Context, id string, change func([]store.Entry) (*state.Game, error)) (store.Entry, error) {
	waiting, cancel := context.WithTimeout(ctx, store.LeaseTTL+time.Second)
	defer cancel()
	w := a.newWriter(id)
	defer w.release(ctx)
	err := w.renew(ctx)
	for errors.Is(err, store.ErrNotHolder) && pause.For(waiting, 20*time.Millisecond) == nil {
		err = w.renew(ctx)
	}
	if err != nil {
		return store.Entry{}, err
	}
	game, err := change(w.log)
	if err != nil {
		return store.Entry{}, err
	}
	w.answer, w.unwritten = state.Answer{Game: game, Arrived: game.AsOf}, true
	if err := w.write(ctx); err != nil {
		return store.Entry{}, err
	}
	return w.log[len(w.log)-1], nil
}

// rebuild returns the game that a scorer's log describes, in which every tap has one entry.
func rebuild(log []store.Entry) *state.Game {
	last := log[len(log)-1]
	game := &state.Game{ID: last.Game, Info: last.Info, Status: last.Status}
	var before *state.Situation
	for _, u := range store.Standing(log) {
		if u.Play == nil {
			continue
		}
		play := state.Play{
			Key: u.Play.Key, Kind: u.Play.Kind, Events: u.Play.Events, EndsPlateAppearance: u.Play.EndsPlateAppearance,
			Before: *cmp.Or(before, u.Situation), After: state.Situation{Score: u.Score}, EndsGame: u.Situation == nil,
		}
		if before = u.Situation; before != nil {
			play.Next = []state.Situation{*before}
		}
		game.Plays = append(game.Plays, play)
	}
	return game
}

// find takes a name as typed unless it is an id, a percentile or a full name
// that the model knows: an amateur called Judge is not the Yankee.
func (a *Advisor) find(name, place string) (state.Player, error) {
	role := map[string]policy.Role{"pitcher": policy.Pitcher, "catcher": policy.Catcher}[place]
	if !strings.Contains(name, " ") && (!strings.ContainsFunc(name, unicode.IsDigit) || len(name) < 5 && name[0] != 'p') {
		return state.Player{Name: name}, nil // a surname, or a shirt number
	}
	player, err := a.Model.Find(name, role)
	if errors.Is(err, policy.ErrUnknownPlayer) {
		return state.Player{Name: name}, nil
	}
	return player, err
}
