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

// askAgainAfter is the pause before CheckKnown's second request.
const askAgainAfter = 500 * time.Millisecond

// Client talks to one Stats API.
type Client struct {
	// URL is the part before /api/.
	URL string
	// PushURL begins ws:// or wss://. Without one there are no push notices.
	PushURL string
	// Poll is the time between polls. Zero means the pace that the feed advises.
	Poll time.Duration
	// Limit is on disengagements. Zero means each game's own.
	Limit  state.Limit
	Logger *slog.Logger
}

func livePath(pk string) string {
	return "/api/v1.1/game/" + url.PathEscape(pk) + "/feed/live"
}

// Game returns a game and its document, with one request.
func (c *Client) Game(ctx context.Context, pk string) (*state.Game, []byte, error) {
	body, err := remote.Get(ctx, c.URL+livePath(pk))
	if remote.HasStatus(err, http.StatusNotFound) {
		err = ErrUnknownGame
	}
	if err != nil {
		return nil, nil, fmt.Errorf("game %s: %w", pk, err)
	}
	// A mirror also checks that the answer is about this game.
	mirror := Mirror{GamePk: pk, Limit: c.Limit}
	game, err := mirror.Take(body, "")
	if err != nil {
		return nil, nil, fmt.Errorf("game %s: %w", pk, err)
	}
	return game, body, nil
}

// CheckKnown returns an error only if the Stats API says, twice, that it has no
// such game. Once could be a bad answer.
func (c *Client) CheckKnown(ctx context.Context, pk string) error {
	if _, _, err := c.Game(ctx, pk); !errors.Is(err, ErrUnknownGame) {
		return nil
	}
	// If the pause is cut short then so is the request, which proves nothing.
	_ = pause.For(ctx, askAgainAfter)
	if _, _, err := c.Game(ctx, pk); errors.Is(err, ErrUnknownGame) {
		return err
	}
	return nil
}

func logBadAnswer(logger *slog.Logger, err error, retryIn time.Duration) {
	logger.Warn("bad answer from the feed", "error", err, "retry_in", retryIn.Round(time.Millisecond))
}
