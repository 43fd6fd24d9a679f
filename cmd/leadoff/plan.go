package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"leadoff/internal/gamefilter"
	"leadoff/internal/roster"
	"leadoff/policy"
	"leadoff/push/report"
	"leadoff/state"
)

type planCommand struct {
	oneGameFlags
	Rosters []string  `placeholder:"CSV" sep:"none" help:"Tables of players, for teams with no feed. It may be repeated. --team is then a team's name or label."`
	Against string    `placeholder:"TEAM" help:"With --rosters, the opponent. By default, a team that nobody has seen."`
	Starter string    `placeholder:"PLAYER" help:"Their starting pitcher: a part of his name, his number or his id. By default, the one on the roster."`
	Catcher string    `placeholder:"PLAYER" help:"Their catcher, likewise."`
	Level   levelFlag `placeholder:"LEVEL|FILE" help:"As for advise. By default, the team's."`
}

func (c *planCommand) Run(ctx context.Context, to console) error {
	format, teamRules, err := c.formatAndStrategy()
	if err != nil {
		return err
	}
	options := report.PlanOptions{Starter: c.Starter, Catcher: c.Catcher, Strategy: &teamRules}
	if len(c.Rosters) > 0 {
		options.Game, err = c.gameFromRosters(to, teamRules)
	} else {
		options.Game, err = c.gameFromFeed(ctx, to)
		options.Team = c.Team
	}
	if err != nil {
		return err
	}
	if options.Model, err = policy.Load(c.Model); err != nil {
		return err
	}

	plan, err := report.NewPlan(options)
	if err != nil {
		return err
	}
	warn(to, plan.Notices())
	return c.write(to, func(w io.Writer) error { return plan.Write(w, format) })
}

func (c *planCommand) gameFromFeed(ctx context.Context, to console) (*state.Game, error) {
	switch {
	case c.Against != "":
		return nil, errors.New("--against needs --rosters, since a game from the feed has its opponent")
	case c.Source == "" && (c.Team == "" || c.Date == ""):
		return nil, errors.New("name a gamePk or a recorded game, or give --team with --date or --rosters")
	}
	game, err := c.game(ctx)
	if err != nil {
		return nil, err
	}
	if level := c.Level.defaults; level.Level != "" {
		// The feed knows the game's limit and innings better than a level's defaults do.
		game.Rules.Level = level.Level
		game.Rules.League = level.League
	}
	c.mentionOtherSide(to, "plan", game)
	return game, nil
}

func (c *planCommand) gameFromRosters(to console, teamRules state.Strategy) (*state.Game, error) {
	if c.Source != "" {
		return nil, fmt.Errorf("give a game or --rosters, not both; to read %s as a roster too, put --rosters before it", c.Source)
	}
	if err := (gamefilter.Filter{From: c.Date, To: c.Date}).Check(); err != nil {
		return nil, fmt.Errorf("--date: %w", err)
	}
	ours, theirs, err := c.readRosters(to)
	if err != nil {
		return nil, err
	}
	game, err := roster.Game(ours, theirs)
	if err != nil {
		return nil, err
	}

	game.Date = c.Date
	game.Rules = cmp.Or(c.Level.defaults, game.Rules)
	game.Rules.Limit = cmp.Or(c.limit(), game.Rules.Limit)
	// A table without ids gives its players new ones, so a strategy's rule could be lost unseen.
	for _, id := range slices.Concat(teamRules.Never, teamRules.Always) {
		if !slices.ContainsFunc(game.HomeRoster.Runners, state.PlayerIDs{id}.Has) {
			warn(to, []string{fmt.Sprintf("%s: no runner on the roster has the id %s. The column leadoff_id gives each his id.", c.Strategy, id)})
		}
	}
	return game, nil
}

// readRosters returns nil for theirs if no opponent is named.
func (c *planCommand) readRosters(to console) (ours, theirs *roster.Roster, err error) {
	files := roster.NewFiles()
	// One sheet with no team column can only be ours.
	suggested := ""
	if len(c.Rosters) == 1 {
		suggested = c.Team
	}
	for _, path := range c.Rosters {
		summary, err := files.Read(path, suggested)
		if err != nil {
			return nil, nil, err
		}
		describeTable(to, path, summary.String())
	}
	if ours, err = files.Find(c.Team); err != nil {
		return nil, nil, fmt.Errorf("--team: %w", err)
	}
	if c.Against == "" {
		return ours, nil, nil
	}
	if theirs, err = files.Find(c.Against); err != nil {
		return nil, nil, fmt.Errorf("--against: %w", err)
	}
	return ours, theirs, nil
}
