package statsapi

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/internal/base/pause"
	"leadoff/state"
)

// MLB's own addresses.
const (
	DefaultURL     = "https://statsapi.mlb.com"
	DefaultPushURL = "wss://ws.statsapi.mlb.com"
)

// recheckDelay is the pause before CheckKnown's second request.
const recheckDelay = 500 * time.Millisecond

// Client talks to one Stats API.
type Client struct {
	// URL is the part before /api/.
	URL string
	// PushURL begins ws:// or wss://. Without one there are no push notices.
	PushURL string
	// Poll is the time between polls. Zero means the interval that the feed advises.
	Poll time.Duration
	// Limit overrides the disengagement limit. Zero means that of each game's league and season.
	Limit  state.Limit
	Logger *slog.Logger
}

func livePath(pk string) string {
	return "/api/v1.1/game/" + url.PathEscape(pk) + "/feed/live"
}

// Game fetches a game with one request, and returns it with its raw document.
func (c *Client) Game(ctx context.Context, pk string) (*state.Game, []byte, error) {
	body, err := remote.Get(ctx, c.URL+livePath(pk))
	if remote.HasStatus(err, http.StatusNotFound) {
		err = ErrUnknownGame
	}
	if err != nil {
		return nil, nil, fmt.Errorf("game %s: %w", pk, err)
	}
	// Unlike Parse, a Mirror also checks that the response is for this game.
	mirror := Mirror{GamePk: pk, Limit: c.Limit}
	game, err := mirror.Take(body, "")
	if err != nil {
		return nil, nil, fmt.Errorf("game %s: %w", pk, err)
	}
	return game, body, nil
}

// CheckKnown returns ErrUnknownGame if the Stats API says twice that it has no such game, and
// otherwise nil. A single such response could be a glitch.
func (c *Client) CheckKnown(ctx context.Context, pk string) error {
	if _, _, err := c.Game(ctx, pk); !errors.Is(err, ErrUnknownGame) {
		return nil
	}
	// If ctx ends during the pause, the request fails with another error and the result is nil.
	_ = pause.For(ctx, recheckDelay)
	if _, _, err := c.Game(ctx, pk); errors.Is(err, ErrUnknownGame) {
		return err
	}
	return nil
}

func logBadResponse(logger *slog.Logger, err error, retryIn time.Duration) {
	logger.Warn("bad response from the feed", "error", err, "retry_in", retryIn.Round(time.Millisecond))
}
