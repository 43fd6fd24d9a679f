package main

import (
	"context"
	"fmt"
	"io"

	"leadoff/policy"
	"leadoff/push/report"
)

type cardCommand struct {
	oneGameFlags
	Catcher string `placeholder:"PLAYER" help:"Who catches: a name, an MLB id or a percentile. By default, the starter."`
}

func (c *cardCommand) Run(ctx context.Context, to console) error {
	format, teamRules, err := c.formatAndStrategy()
	if err != nil {
		return err
	}
	game, err := c.game(ctx)
	if err != nil {
		return err
	}
	model, err := policy.Load(c.Model)
	if err != nil {
		return err
	}

	card := report.Card{Model: model, Game: game, Team: c.Team, Catcher: c.Catcher, Strategy: &teamRules}
	if err := c.write(to, func(w io.Writer) error { return card.Write(w, format) }); err != nil {
		return fmt.Errorf("%s: %w", c.Source, err)
	}
	c.mentionOtherSide(to, "card", game)
	return nil
}
