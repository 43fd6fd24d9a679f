package main

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"strings"

	"leadoff/feed/statsapi"
	"leadoff/state"
)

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

// baseURL checks an address with the given scheme, or its secure form.
func baseURL(flag, address, scheme string) (string, error) {
	secure := scheme + "s"
	parsed, err := url.Parse(address)
	if err != nil || parsed.Host == "" || (parsed.Scheme != scheme && parsed.Scheme != secure) {
		return "", fmt.Errorf("%s: want %s://host or %s://host", flag, scheme, secure)
	}
	return strings.TrimRight(address, "/"), nil
}
