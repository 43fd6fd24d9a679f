package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"leadoff/feed/recording"
	"leadoff/feed/statsapi"
	"leadoff/internal/advisor"
	"leadoff/internal/textfile"
	"leadoff/state"
)

type feedFlag struct {
	FeedURL string `name:"feed-url" placeholder:"URL" help:"A Stats API other than MLB's: the part before /api/. No other host is then contacted unless a flag names it."`
}

func (f feedFlag) client() (*statsapi.Client, error) {
	address, err := baseURL("--feed-url", cmp.Or(f.FeedURL, statsapi.DefaultURL), "http")
	return &statsapi.Client{URL: address}, err
}

// baseURL checks an address with the given scheme, or its secure form.
func baseURL(flag, address, scheme string) (string, error) {
	if parsed, err := url.Parse(address); err != nil || parsed.Host == "" || parsed.Scheme != scheme && parsed.Scheme != scheme+"s" {
		return "", fmt.Errorf("%s: want %s://host or %[2]ss://host", flag, scheme)
	}
	return strings.TrimRight(address, "/"), nil
}

type serveCommand struct {
	Game []int  `placeholder:"PK" xor:"games" help:"Follow only this gamePk; repeatable."`
	Team string `placeholder:"NYY" xor:"games" help:"Follow only this club's games."`
	feedFlag
	PushURL string        `name:"push-url" placeholder:"URL|off" help:"Where to get push notices. By default MLB's, or none with --feed-url."`
	Poll    time.Duration `placeholder:"DURATION" help:"How often to poll. By default, at the pace the feed advises."`
	Record  string        `placeholder:"DIR" help:"Keep what the feed sends here, for replay."`
	Role    string        `default:"all" enum:"all,follower,pusher" help:"With --redis, a node can only follow games (follower) or only serve clients (pusher)."`
	nodeFlags
}

func (c *serveCommand) Run(ctx context.Context, to console) error {
	feed, err := c.feed(c.logger(to))
	if err != nil {
		return err
	}
	n := node{patience: patienceForFeed, operationsOnly: c.Role == "follower"}
	switch {
	case c.Role != "all" && c.Redis == "":
		return fmt.Errorf("--role %s needs --redis, to share games with other nodes", c.Role)
	case c.Role == "pusher":
		n.follow = func(context.Context, *advisor.Advisor) {}
	case len(c.Game) > 0:
		listings, err := c.named(ctx, feed)
		if err != nil {
			return err
		}
		n.follow, n.first = followAll(listings), listings[0].ID
	default:
		club := 0
		if c.Team != "" {
			if club, err = statsapi.ClubID(c.Team); err != nil {
				return err
			}
		}
		n.follow = func(ctx context.Context, a *advisor.Advisor) { c.followSchedule(ctx, a, feed, club) }
	}
	return c.run(ctx, to, n)
}

func (c *serveCommand) feed(logger *slog.Logger) (*statsapi.Client, error) {
	feed, err := c.client()
	if err != nil {
		return nil, err
	}
	if c.Poll < 0 || c.Poll > 0 && c.Poll < time.Second && c.FeedURL == "" {
		return nil, errors.New("--poll must be above zero, and at least 1s for MLB's own service")
	}
	feed.Poll, feed.Limit, feed.Logger = c.Poll, c.limit(), logger
	c.StaleAfter = max(c.StaleAfter, 2*c.Poll)
	if c.PushURL == "" && c.FeedURL == "" {
		feed.PushURL = statsapi.DefaultPushURL
	} else if c.PushURL != "" && c.PushURL != "off" {
		feed.PushURL, err = baseURL("--push-url", c.PushURL, "ws")
	}
	if err == nil && c.Record != "" {
		err = textfile.Named(c.Record, os.MkdirAll(c.Record, 0o755))
	}
	return feed, err
}

// named refuses a game that the feed says it does not know. Any other failure
// is the feed's, and is left for the follower to outlast.
func (c *serveCommand) named(ctx context.Context, feed *statsapi.Client) ([]advisor.Listing, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	var listings []advisor.Listing
	var checks errgroup.Group
	for _, pk := range c.Game {
		id := strconv.Itoa(pk)
		listings = append(listings, advisor.Listing{ID: id, Feed: c.liveFeed(feed, id)})
		checks.Go(func() error {
			if pk <= 0 {
				return fmt.Errorf("game %d: a gamePk is a positive number", pk)
			}
			return feed.CheckKnown(ctx, id)
		})
	}
	return listings, checks.Wait()
}

func (c *serveCommand) followSchedule(ctx context.Context, a *advisor.Advisor, feed *statsapi.Client, club int) {
	slates := make(chan []advisor.Listing)
	var following sync.WaitGroup
	defer following.Wait()
	following.Go(func() { a.Run(ctx, slates) })
	listed := -1
	feed.WatchSchedule(ctx, club, func(games []*state.Game) {
		if len(games) != listed {
			listed = len(games)
			a.Logger.Info("read the schedule", "games", listed)
		}
		var slate []advisor.Listing
		for _, game := range games {
			listing := advisor.Listing{ID: game.ID, Status: game.Status, Feed: c.liveFeed(feed, game.ID)}
			if game.Status.CalledOff() {
				listing.Feed = func(_ context.Context, since time.Time, deliver func(state.Answer)) error {
					news := *game
					news.AsOf = since // a schedule has no stamp of its own
					deliver(state.Answer{Game: &news, Arrived: time.Now()})
					return nil
				}
			}
			slate = append(slate, listing)
		}
		select {
		case slates <- slate:
		case <-ctx.Done():
		}
	})
}

// liveFeed goes on following a game even if its recording fails.
func (c *serveCommand) liveFeed(feed *statsapi.Client, id string) advisor.Feed {
	return func(ctx context.Context, _ time.Time, deliver func(state.Answer)) error {
		if c.Record == "" {
			return feed.Follow(ctx, id, nil, deliver)
		}
		tape, failure := recording.Create(c.Record, id)
		if failure == nil {
			defer tape.Close()
		}
		report := sync.OnceFunc(func() { feed.Logger.Error("stopped recording", "game", id, "error", failure) })
		return feed.Follow(ctx, id, func(body []byte, timecode string, arrived time.Time) {
			if failure == nil {
				failure = tape.Record(body, timecode, arrived)
			}
			if failure != nil {
				report()
			}
		}, deliver)
	}
}
