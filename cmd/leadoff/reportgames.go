package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"

	"leadoff/feed/recording"
	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/state"
	"leadoff/state/store"
)

// gameFinder finds the games that a report is about. They can be read until it is closed.
type gameFinder struct {
	*reportCommand
	console console
	models  *modelfile.Models
	// past is nil until the store is wanted.
	past *pastGames
}

func (f *gameFinder) close() {
	if f.past != nil {
		f.past.close()
	}
}

func (f *gameFinder) openPast(ctx context.Context) error {
	if f.past != nil {
		return nil
	}
	past, err := f.openArchive(ctx)
	if err == nil {
		f.past = &past
	}
	return err
}

// find also reports whether one game was meant, which then gets a game's own report.
// A span of dates never means one, so that a script gets the same kind of report however many it holds.
func (f *gameFinder) find(ctx context.Context, filter gamefilter.Filter) (games []archive.Game, isOne bool, err error) {
	var found []archive.Game
	if len(f.Sources) > 0 {
		found, err = f.named(ctx)
	} else {
		found, err = f.unnamed(ctx, filter)
	}
	if err != nil {
		return nil, false, err
	}

	games = archive.Choose(found, filter)
	namedOne := len(f.Sources) == 1 && len(found) == 1 && f.From == "" && f.To == ""
	isOne = len(games) == 1 && (namedOne || f.Date != "")
	if !isOne {
		games = archive.Played(games)
	}
	if len(games) == 0 {
		return nil, false, fmt.Errorf("found no game%s that has been played", filter)
	}
	return games, isOne, nil
}

func (f *gameFinder) named(ctx context.Context) ([]archive.Game, error) {
	paths := slices.DeleteFunc(slices.Clone(f.Sources), isGameID)
	games, err := archive.Files{Limit: f.limit(), Replay: f.replay}.Find(paths)
	if err != nil {
		return nil, err
	}
	for _, id := range f.Sources {
		if !isGameID(id) {
			continue
		}
		game, err := f.stored(ctx, id)
		if err != nil {
			return nil, err
		}
		games = append(games, game)
	}

	seen := map[string]bool{}
	for _, game := range games {
		if seen[game.ID] {
			return nil, fmt.Errorf("game %s is given twice, and would be counted twice", game.ID)
		}
		seen[game.ID] = true
	}
	return games, nil
}

func isGameID(source string) bool {
	_, err := os.Stat(source)
	return err != nil && !strings.ContainsAny(source, `./\`)
}

func (f *gameFinder) stored(ctx context.Context, id string) (archive.Game, error) {
	if err := f.openPast(ctx); err != nil {
		return archive.Game{}, err
	}
	game, err := f.past.game(ctx, id)
	if errors.Is(err, store.ErrNotFound) {
		err = fmt.Errorf("%s: no such file, and no such game in %s", id, f.storeName())
	}
	return game, err
}

// unnamed returns the store's games. If it lacks one that is meant by club and date, it asks the feed, unless only a store is named.
func (f *gameFinder) unnamed(ctx context.Context, filter gamefilter.Filter) ([]archive.Game, error) {
	if err := f.openPast(ctx); err != nil {
		return nil, err
	}
	games, err := f.past.find(ctx, f.console, filter)
	storeLacksIt := len(games) == 0 && (err == nil || errors.Is(err, fs.ErrNotExist))
	mayAskFeed := f.Team != "" && f.Date != "" && (f.FeedURL != "" || !f.isNamed())
	switch {
	case storeLacksIt && mayAskFeed:
		return f.fromFeed(ctx, filter)
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: there is no store here; name files or folders, or give --data-dir or --redis", f.storeName())
	default:
		return games, err
	}
}

func (f *gameFinder) fromFeed(ctx context.Context, filter gamefilter.Filter) ([]archive.Game, error) {
	games, err := f.scheduled(ctx, filter)
	games = archive.Played(games)
	for i, game := range games {
		games[i].Log = func() ([]store.Entry, error) { return f.fetchLog(ctx, game.ID) }
	}
	return games, err
}

func (f *gameFinder) fetchLog(ctx context.Context, id string) ([]store.Entry, error) {
	game, err := f.fetchGame(ctx, id, f.limit())
	if err != nil {
		return nil, err
	}
	game.Source = state.FromReplay
	return f.replay(recording.PlayByPlay(game))
}

func (f *gameFinder) replay(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
	return journal.New(f.models, f.Objective).Replay(frames)
}
