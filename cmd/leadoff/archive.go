package main

import (
	"context"
	"fmt"
	"time"

	"leadoff/feed/statsapi"
	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/state"
	"leadoff/state/store"
)

// pastGames reads a store without disturbing a server that is using it.
type pastGames struct {
	dir string
	// redis is nil for a store on disk.
	redis store.Store
}

func (f *storeFlags) openArchive(ctx context.Context) (pastGames, error) {
	if f.Redis == "" {
		return pastGames{dir: f.dataDir()}, nil
	}
	redis, err := f.openRedis(ctx)
	return pastGames{redis: redis}, err
}

func (p pastGames) close() {
	if p.redis != nil {
		p.redis.Close()
	}
}

// find warns of logs that it cannot read, since one must not hide the rest.
func (p pastGames) find(ctx context.Context, to console, filter gamefilter.Filter) ([]archive.Game, error) {
	var games []archive.Game
	var err error
	if p.redis != nil {
		games, err = archive.InStore(ctx, p.redis, filter)
	} else {
		games, err = archive.InDataDir(p.dir)
	}
	if err != nil && len(games) == 0 {
		return nil, err
	}
	if err != nil {
		fmt.Fprintln(to.err, oneLine("Left out what cannot be read: "+err.Error()))
	}
	return archive.Choose(games, filter), nil
}

// game returns store.ErrNotFound for an id that has no log.
func (p pastGames) game(ctx context.Context, id string) (archive.Game, error) {
	if p.redis == nil {
		return archive.OnDisk(p.dir, id)
	}
	last, err := p.redis.Latest(ctx, id)
	return archive.Stored(ctx, p.redis, &last), err
}

// scheduled returns the feed's games of the filter's first date, or of today. They have no logs.
func (f feedFlag) scheduled(ctx context.Context, filter gamefilter.Filter) ([]archive.Game, error) {
	feed, err := f.client()
	if err != nil {
		return nil, err
	}
	club, err := clubID(filter.Team)
	if err != nil {
		return nil, err
	}

	var listed []*state.Game
	if date, unset := time.Parse(time.DateOnly, filter.From); unset != nil {
		listed, err = feed.Today(ctx, time.Now(), club)
	} else {
		listed, err = feed.Schedule(ctx, date, club)
	}
	var games []archive.Game
	for _, game := range listed {
		games = append(games, archive.Game{ID: game.ID, Info: game.Info, Status: game.Status})
	}
	return archive.Choose(games, gamefilter.Filter{}), err
}

// clubID is 0, which means every club, for no team.
func clubID(team string) (int, error) {
	if team == "" {
		return 0, nil
	}
	return statsapi.ClubID(team)
}
