package statsapi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/internal/pause"
	"leadoff/state"
)

// MLB's own addresses.
const (
	DefaultURL     = "https://statsapi.mlb.com"
	DefaultPushURL = "wss://ws.statsapi.mlb.com"
)

// reloadEvery is how many polls may go by patch before the whole document is
// loaded again, because a slightly wrong base patches without error.
const reloadEvery = 6

// Client talks to one Stats API.
type Client struct {
	URL     string        // the part before /api/
	PushURL string        // ws:// or wss://; "" means no push notices
	Poll    time.Duration // zero means the pace that the feed advises
	Limit   state.Limit   // zero means each game's own
	Logger  *slog.Logger
}

// Recorder keeps an answer as it came. The timecode is the one that a patch
// was asked for from, and "" for a request for the whole document.
type Recorder func(body []byte, timecode string, arrived time.Time)

func livePath(pk string) string { return "/api/v1.1/game/" + url.PathEscape(pk) + "/feed/live" }

// Game returns a game and its document, with one request.
func (c *Client) Game(ctx context.Context, pk string) (*state.Game, []byte, error) {
	body, err := remote.Get(ctx, c.URL+livePath(pk))
	var game *state.Game
	if remote.HasStatus(err, http.StatusNotFound) {
		err = ErrUnknownGame
	} else if err == nil {
		game, err = (&Mirror{GamePk: pk, Limit: c.Limit}).Take(body, "")
	}
	if err != nil {
		return nil, nil, fmt.Errorf("game %s: %w", pk, err)
	}
	return game, body, nil
}

// CheckKnown returns an error only if the Stats API says, twice, that it has no
// such game. Once could be a bad answer.
func (c *Client) CheckKnown(ctx context.Context, pk string) error {
	_, _, err := c.Game(ctx, pk)
	if errors.Is(err, ErrUnknownGame) {
		_ = pause.For(ctx, 500*time.Millisecond) // if cut short, the request says so
		if _, _, err = c.Game(ctx, pk); errors.Is(err, ErrUnknownGame) {
			return err
		}
	}
	return nil
}

// Follow delivers a game's good answers until it is over or ctx ends. It logs
// the bad ones and tries again, however long that takes. record may be nil.
func (c *Client) Follow(ctx context.Context, pk string, record Recorder, deliver func(state.Answer)) error {
	ctx, cancel := context.WithCancel(ctx)
	var listener sync.WaitGroup
	defer listener.Wait()
	defer cancel()

	f := &follower{Client: c, mirror: Mirror{GamePk: pk, Limit: c.Limit}, record: record, deliver: deliver, logger: c.Logger.With("game", pk)}
	notices := make(chan notice, 16)
	listen := sync.OnceFunc(func() { listener.Go(func() { f.listen(ctx, notices) }) })
	retry := remote.NewBackoff(min(f.pace(), time.Second), min(10*f.pace(), 30*time.Second))
	var prompt *notice
	for nextPoll := time.Now(); ; {
		if err := f.refresh(ctx, prompt); ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			wait := retry.After(err)
			f.logger.Warn("bad answer from the feed", "error", err, "retry_in", wait.Round(time.Millisecond))
			f.patchesLeft, prompt = 0, nil
			if err := pause.For(ctx, wait); err != nil {
				return err
			}
			continue
		}
		retry.Reset()
		if f.game.Status.Over() {
			return nil
		}
		if c.PushURL != "" && f.game.Status != state.Scheduled {
			listen()
		}
		if prompt == nil { // a lost notice is silent, so polls keep their own time
			// Jitter parts games that were found together, whose reloads would fill the cores at once.
			nextPoll = time.Now().Add(f.pace() + rand.N(f.pace()/10+1))
		}
		prompt = f.await(ctx, notices, nextPoll)
	}
}

type follower struct {
	*Client
	mirror  Mirror
	record  Recorder
	deliver func(state.Answer)
	logger  *slog.Logger

	game        *state.Game
	patchesLeft int
	noPatchesTo time.Time // set when the server has no diffPatch route
}

func (f *follower) pace() time.Duration {
	switch {
	case f.Poll > 0:
		return f.Poll
	case f.game == nil:
		return 10 * time.Second
	case f.game.Status == state.Scheduled && time.Until(f.game.Start) > time.Hour:
		return 5 * time.Minute
	case f.game.Status == state.Suspended:
		return time.Minute
	default:
		return time.Duration(min(max(cmp.Or(f.mirror.doc.MetaData.Wait, 10), 1), 30) * float64(time.Second))
	}
}

// await returns a notice of something new, or nil when it is time to poll.
func (f *follower) await(ctx context.Context, notices <-chan notice, until time.Time) *notice {
	due, delivered := time.After(time.Until(until)), time.After(50*time.Millisecond)
	for {
		select {
		case n := <-notices:
			if n.TimeStamp == "" || n.TimeStamp > f.mirror.Timecode() || n.fullRefresh() { // else a twin
				return &n
			}
		case <-delivered: // clients have the last answer by now
			f.mirror.warm()
		case <-due:
			return nil
		case <-ctx.Done():
			return nil
		}
	}
}

// refresh asks for a patch if it can, and for the whole document on any doubt.
func (f *follower) refresh(ctx context.Context, prompt *notice) error {
	live, query := f.URL+livePath(f.mirror.GamePk), url.Values{}
	if prompt != nil {
		live = "http" + strings.TrimPrefix(f.PushURL, "ws") + livePath(f.mirror.GamePk)
		query = url.Values{"language": {"en"}, "pushUpdateId": {prompt.UpdateID}}
	}
	timecode := f.mirror.Timecode()
	if f.patchesLeft > 0 && timecode != "" && time.Now().After(f.noPatchesTo) && (prompt == nil || !prompt.fullRefresh()) {
		if prompt == nil {
			f.patchesLeft--
		}
		query.Set("startTimecode", timecode)
		body, err := remote.Get(ctx, live+"/diffPatch?"+query.Encode())
		switch {
		case remote.HasStatus(err, http.StatusNotFound):
			f.noPatchesTo = time.Now().Add(10 * time.Minute)
		case err != nil:
			return err
		default:
			if err = f.take(body, timecode); err == nil {
				return nil
			}
			f.logger.Warn("bad answer from the feed; reloading", "error", err)
		}
		query.Del("startTimecode")
	}
	body, err := remote.Get(ctx, strings.TrimSuffix(live+"?"+query.Encode(), "?"))
	if err != nil {
		return err
	}
	f.patchesLeft = reloadEvery - 1
	return f.take(body, "")
}

func (f *follower) take(body []byte, timecode string) error {
	arrived := time.Now()
	if f.record != nil {
		defer f.record(body, timecode, arrived)
	}
	game, err := f.mirror.Take(body, timecode)
	if errors.Is(err, errBackwards) {
		f.logger.Debug("ignored an answer from a stale cache")
		return nil
	} else if err != nil {
		return err
	}
	f.game = cmp.Or(game, f.game)
	f.deliver(state.Answer{Game: game, Arrived: arrived})
	return nil
}
