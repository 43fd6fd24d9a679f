package main

import (
	"errors"
	"io"
	"slices"

	"leadoff/policy"
	"leadoff/push/report"
)

type playersCommand struct {
	Role   string `default:"all" enum:"runner,pitcher,catcher,all" help:"runner, pitcher, catcher or all."`
	Format string `default:"auto" enum:"auto,csv,html" help:"csv, or html for a page that can be sorted. By default, the extension of --out, or csv."`
	Model  string `default:"default" placeholder:"FILE" help:"As for advise."`
	outFlag
}

func (c *playersCommand) Run(to console) error {
	format, err := c.format(c.Format, report.CSV, report.HTML)
	if err != nil {
		return err
	}
	model, err := policy.Load(c.Model)
	if err != nil {
		return err
	}
	if len(model.Players) == 0 {
		return errors.New("this model has no players to rank, only average ones")
	}
	isLeftOut := func(role policy.Role) bool { return c.Role != "all" && c.Role != role.String() }
	roles := slices.DeleteFunc([]policy.Role{policy.Runner, policy.Pitcher, policy.Catcher}, isLeftOut)
	players := report.RankPlayers(model, roles...)
	return c.write(to, func(w io.Writer) error { return players.Write(w, format) })
}
