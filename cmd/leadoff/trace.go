package main

import (
	"bufio"
	"errors"

	"leadoff/feed/recording"
	"leadoff/feed/statsapi"
)

type traceCommand struct {
	File string `arg:"" help:"A recorded game."`
	rulesFlags
}

func (c *traceCommand) Run(to console) error {
	game, err := recording.Game(c.File, c.limit())
	if err != nil {
		return err
	}
	out := bufio.NewWriter(to.out)
	return errors.Join(statsapi.WriteTrace(out, game), out.Flush())
}
