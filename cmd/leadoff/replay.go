package main

import (
	"context"
	"errors"
	"time"

	"leadoff/feed/recording"
	"leadoff/internal/advisor"
	"leadoff/internal/node"
	"leadoff/state"
)

type replayCommand struct {
	Files     []string `arg:"" name:"file" help:"Stats API game documents (.json, .json.gz), recordings from serve --record, or folders of them."`
	Speed     float64  `default:"1" help:"How many times faster than real time."`
	FromAtBat int      `placeholder:"N" help:"Start at this at-bat, counted from 0."`
	nodeFlags
}

func checkSpeed(speed float64) error {
	if !(speed >= 0.001) { // Written this way, it rejects NaN too.
		return errors.New("--speed must be at least 0.001")
	}
	return nil
}

func (c *replayCommand) Run(ctx context.Context, to console) error {
	if err := checkSpeed(c.Speed); err != nil {
		return err
	}
	recordings, err := recording.Open(c.Files, c.limit())
	if err != nil {
		return err
	}
	player := recording.Player{Speed: c.Speed, FromAtBat: c.FromAtBat}
	logger := c.logger(to)
	var listings []advisor.Listing
	for _, r := range recordings {
		feed := func(ctx context.Context, since time.Time, deliver func(state.Answer)) error {
			if !since.IsZero() {
				logger.Info("the store has this game already; continuing from where its log ends", "game", r.ID)
			}
			return player.Play(ctx, r.Frames, since, deliver)
		}
		listings = append(listings, advisor.Listing{ID: r.ID, Feed: feed})
	}
	return c.run(ctx, to, gameSource{
		follow:             node.FollowAll(listings),
		rosters:            recordedRosters(recordings),
		firstGame:          listings[0].ID,
		wait:               waitForLocalGame,
		temporaryByDefault: true,
	})
}

func recordedRosters(recordings []*recording.Recording) func(context.Context, string) (*state.Game, error) {
	return func(_ context.Context, id string) (*state.Game, error) {
		for _, r := range recordings {
			if r.ID == id {
				return r.Last()
			}
		}
		return nil, errors.New("the game is not among those replayed")
	}
}
