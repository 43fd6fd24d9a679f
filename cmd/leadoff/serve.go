package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"leadoff/feed/statsapi"
	"leadoff/internal/advisor"
	"leadoff/internal/base/textfile"
	"leadoff/internal/livegames"
	"leadoff/internal/node"
	"leadoff/state"
)

// minPublicPoll keeps a typing mistake from flooding MLB's own service.
const minPublicPoll = time.Second

type serveCommand struct {
	Game []int  `placeholder:"PK" xor:"games" help:"Follow only this gamePk; repeatable."`
	Team string `placeholder:"NYY" xor:"games" help:"Follow only this club's games."`
	feedFlag
	PushURL string        `name:"push-url" placeholder:"URL|off" help:"Where to get push notices. By default MLB's, or none with --feed-url."`
	Poll    time.Duration `placeholder:"DURATION" help:"How often to poll. By default, at the pace the feed advises."`
	Record  string        `placeholder:"DIR" help:"Keep what the feed sends here, for replay."`
	Role    node.Role     `default:"all" enum:"all,follower,pusher" help:"With --redis, a node can only follow games (follower) or only serve clients (pusher)."`
	nodeFlags
}

func (c *serveCommand) Run(ctx context.Context, to console) error {
	games, err := c.liveGames(c.logger(to))
	if err != nil {
		return err
	}
	if c.Role.IsPartial() && c.Redis == "" {
		return fmt.Errorf("--role %s needs --redis, to share games with other nodes", c.Role)
	}
	// The wait between two polls must not be mistaken for a feed that has stopped.
	c.StaleAfter = max(c.StaleAfter, 2*c.Poll)

	source := gameSource{wait: waitForFeed, role: c.Role}
	source.rosters = func(ctx context.Context, id string) (*state.Game, error) { return c.fetchGame(ctx, id, c.limit()) }
	switch {
	case c.Role == node.Pusher:
		// Other nodes follow the games.
	case len(c.Game) > 0:
		listings, err := games.Listings(ctx, c.Game)
		if err != nil {
			return err
		}
		source.follow = node.FollowAll(listings)
		source.firstGame = listings[0].ID
	default:
		club, err := clubID(c.Team)
		if err != nil {
			return err
		}
		source.follow = func(ctx context.Context, a *advisor.Advisor) { games.FollowSchedule(ctx, a, club) }
	}
	return c.run(ctx, to, source)
}

func (c *serveCommand) liveGames(logger *slog.Logger) (*livegames.Games, error) {
	client, err := c.client()
	if err != nil {
		return nil, err
	}
	floodsMLB := c.FeedURL == "" && c.Poll > 0 && c.Poll < minPublicPoll
	if c.Poll < 0 || floodsMLB {
		return nil, errors.New("--poll must be above zero, and at least 1s for MLB's own service")
	}
	client.Poll = c.Poll
	client.Limit = c.limit()
	client.Logger = logger
	client.PushURL, err = c.pushURL()
	if err != nil {
		return nil, err
	}

	if c.Record != "" {
		if err := os.MkdirAll(c.Record, 0o755); err != nil {
			return nil, textfile.WithPath(c.Record, err)
		}
	}
	return &livegames.Games{Client: client, RecordIn: c.Record}, nil
}

// pushURL returns where to get push notices, or "" for none.
func (c *serveCommand) pushURL() (string, error) {
	switch {
	case c.PushURL == "off":
		return "", nil
	case c.PushURL != "":
		return baseURL("--push-url", c.PushURL, "ws")
	case c.FeedURL != "":
		// With --feed-url, no other host is contacted unless a flag names it.
		return "", nil
	default:
		return statsapi.DefaultPushURL, nil
	}
}
