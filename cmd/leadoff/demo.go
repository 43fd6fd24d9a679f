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

	// playing is the current game.
	playing atomic.Pointer[state.Game]
}

func (c *demoCommand) Run(ctx context.Context, to console) error {
	if err := checkSpeed(c.Speed); err != nil {
		return err
	}
	return c.run(ctx, to, gameSource{
		follow:             c.playGames,
		rosters:            c.rosters,
		firstGame:          demo.ID,
		wait:               waitForLocalGame,
		temporaryByDefault: true,
	})
}

func (c *demoCommand) rosters(_ context.Context, id string) (*state.Game, error) {
	if game := c.playing.Load(); game != nil && game.ID == id {
		return game, nil
	}
	return nil, errors.New("the game is not the simulated one")
}

// playGames simulates one game after another until the context ends.
func (c *demoCommand) playGames(ctx context.Context, a *advisor.Advisor) {
	a.Logger.Info("this game is simulated from the model; it never happened")
	rules := state.CurrentRules()
	rules.Limit = cmp.Or(c.limit(), rules.Limit)
	for seed := c.Seed; ; seed++ {
		model := a.Models.Current()
		away, home := demoRosters(model)
		game := demo.Game(model.Book(rules, a.Objective), rules, away, home, seed, time.Now())
		c.playing.Store(game)
		feed := func(ctx context.Context, since time.Time, deliver func(state.Answer)) error {
			return recording.Player{Speed: c.Speed}.Play(ctx, recording.PlayByPlay(game), since, deliver)
		}
		err := a.Follow(ctx, advisor.Listing{ID: demo.ID, ReplaceLog: true, Feed: feed})
		if err != nil || pause.For(ctx, betweenDemoGames) != nil {
			return
		}
	}
}

// demoRosters returns two teams of the model's most active players.
func demoRosters(model *policy.Model) (away, home state.Roster) {
	away.Runners, home.Runners = splitMostActive(model, policy.Runner, 9)
	away.Pitchers, home.Pitchers = splitMostActive(model, policy.Pitcher, 5)
	away.Catchers, home.Catchers = splitMostActive(model, policy.Catcher, 1)
	return away, home
}

// splitMostActive gives the most active players in a role to each team in turn. Runners are ranked by
// steal attempts, and the others by plays. If the model has too few players, numbered ones fill in.
func splitMostActive(model *policy.Model, role policy.Role, perTeam int) (away, home []state.Player) {
	activity := func(p policy.Player) int {
		switch {
		case p.Records[role] == nil:
			return 0
		case role == policy.Runner:
			return p.Records[role].Attempts
		default:
			return p.Records[role].Plays
		}
	}
	ranked := slices.SortedStableFunc(slices.Values(model.Players), func(a, b policy.Player) int { return activity(b) - activity(a) })

	var teams [2][]state.Player
	for i := range 2 * perTeam {
		player := state.Player{Name: fmt.Sprintf("Simulated %s %d", role, i+1)}
		if i < len(ranked) {
			player = state.Player{ID: ranked[i].ID, Name: ranked[i].Name}
		}
		teams[i%2] = append(teams[i%2], player)
	}
	return teams[0], teams[1]
}
