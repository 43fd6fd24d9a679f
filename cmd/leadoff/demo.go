package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"leadoff/feed/demo"
	"leadoff/feed/recording"
	"leadoff/internal/advisor"
	"leadoff/internal/base/pause"
	"leadoff/policy"
	"leadoff/state"
)

const betweenDemoGames = 20 * time.Second

type demoCommand struct {
	Speed float64 `default:"1" help:"How many times faster than a play every three seconds."`
	Seed  uint64  `default:"1" help:"Chooses the first game."`
	nodeFlags

	// playing is the game of the moment.
	playing atomic.Pointer[state.Game]
}

func (c *demoCommand) Run(ctx context.Context, to console) error {
	if err := checkSpeed(c.Speed); err != nil {
		return err
	}
	return c.run(ctx, to, gameSource{
		follow:    c.playGames,
		rosters:   c.rosters,
		firstGame: demo.ID,
		wait:      waitForOwnGame,
		scratch:   true,
	})
}

func (c *demoCommand) rosters(_ context.Context, id string) (*state.Game, error) {
	if game := c.playing.Load(); game != nil && game.ID == id {
		return game, nil
	}
	return nil, errors.New("the game is not the simulated one")
}

func (c *demoCommand) playGames(ctx context.Context, a *advisor.Advisor) {
	a.Logger.Info("this game is simulated from the model; it never happened")
	rules := state.CurrentRules()
	rules.Limit = cmp.Or(c.limit(), rules.Limit)
	for seed := c.Seed; ; seed++ {
		model := a.Models.Current()
		away, home := demoRosters(model)
		game := demo.Game(model.Book(rules, a.Objective), rules, away, home, seed, time.Now())
		c.playing.Store(game)
		err := a.Follow(ctx, advisor.Listing{ID: demo.ID, ReplaceLog: true, Feed: func(ctx context.Context, since time.Time, deliver func(state.Answer)) error {
			return recording.Player{Speed: c.Speed}.Play(ctx, recording.PlayByPlay(game), since, deliver)
		}})
		if err != nil || pause.For(ctx, betweenDemoGames) != nil {
			return
		}
	}
}

// demoRosters deals out the model's keenest runners and busiest batteries. A
// model that knows nobody gets numbered stand-ins.
func demoRosters(model *policy.Model) (away, home state.Roster) {
	deal := func(role policy.Role, each int) (hands [2][]state.Player) {
		weight := func(p policy.Player) int {
			if p.Records[role] == nil {
				return 0
			} else if role == policy.Runner {
				return p.Records[role].Attempts
			}
			return p.Records[role].Plays
		}
		ranked := slices.SortedStableFunc(slices.Values(model.Players), func(a, b policy.Player) int { return weight(b) - weight(a) })
		for i := range 2 * each {
			player := state.Player{Name: fmt.Sprintf("Simulated %s %d", role, i+1)}
			if i < len(ranked) {
				player = state.Player{ID: ranked[i].ID, Name: ranked[i].Name}
			}
			hands[i%2] = append(hands[i%2], player)
		}
		return hands
	}
	runners, pitchers, catchers := deal(policy.Runner, 9), deal(policy.Pitcher, 5), deal(policy.Catcher, 1)
	return state.Roster{Runners: runners[0], Pitchers: pitchers[0], Catchers: catchers[0]},
		state.Roster{Runners: runners[1], Pitchers: pitchers[1], Catchers: catchers[1]}
}
