package main

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"strings"
	"time"

	"leadoff/feed/statsapi"
	"leadoff/internal/archive"
	"leadoff/internal/gamefilter"
	"leadoff/state"
)

// feedFlag chooses the Stats API server.
type feedFlag struct {
	FeedURL string `name:"feed-url" placeholder:"URL" help:"A Stats API other than MLB's: the part before /api/. No other host is then contacted unless a flag names it."`
}

func (f feedFlag) client() (*statsapi.Client, error) {
	address, err := baseURL("--feed-url", cmp.Or(f.FeedURL, statsapi.DefaultURL), "http")
	return &statsapi.Client{URL: address}, err
}

func (f feedFlag) fetchGame(ctx context.Context, id string, limit state.Limit) (*state.Game, error) {
	feed, err := f.client()
	if err != nil {
		return nil, err
	}
	feed.Limit = limit
	game, _, err := feed.Game(ctx, id)
	return game, err
}

// baseURL returns a flag's address without its trailing slash. The address must have the given scheme, or its secure form.
func baseURL(flag, address, scheme string) (string, error) {
	secure := scheme + "s"
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" || (parsed.Scheme != scheme && parsed.Scheme != secure) {
		return "", fmt.Errorf("%s must be %s://host or %s://host", flag, scheme, secure)
	}
	return strings.TrimRight(address, "/"), nil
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
	if date, noDate := time.Parse(time.DateOnly, filter.From); noDate != nil {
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

// clubID returns a team's Stats API id. For "" it returns 0, which means every club.
func clubID(team string) (int, error) {
	if team == "" {
		return 0, nil
	}
	return statsapi.ClubID(team)
}
