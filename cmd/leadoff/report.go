package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"leadoff/feed/recording"
	"leadoff/internal/journal"
	"leadoff/internal/textfile"
	"leadoff/push/report"
	"leadoff/state/store"
)

type reportCommand struct {
	Source string `arg:"" name:"game|file" help:"The id of a game in the store, a recorded game, or a saved log."`
	Format string `default:"auto" enum:"auto,html,csv,totals,jsonl" help:"html, csv (alerts), totals (CSV by player) or jsonl. By default, as --out ends, or html."`
	outFlag
	storeFlags
	modelFlags
}

func (c *reportCommand) Run(ctx context.Context, to console) error {
	log, err := c.log(ctx, to)
	if err != nil {
		return err
	}
	game := report.New(log)
	writers := map[string]func(io.Writer) error{"csv": game.WriteCSV, "totals": game.WriteTotalsCSV, "jsonl": game.WriteJSONLines}
	format := c.Format
	if format == "auto" {
		format = strings.ToLower(strings.TrimPrefix(filepath.Ext(c.Out), "."))
	}
	if write, ok := writers[format]; ok {
		return c.write(to, write)
	}
	return c.write(to, func(w io.Writer) error { return game.WriteHTML(w, false) })
}

func (c *reportCommand) log(ctx context.Context, to console) ([]store.Entry, error) {
	if _, err := os.Stat(c.Source); err != nil && !strings.ContainsAny(c.Source, `./\`) {
		log, err := c.readLog(ctx, c.Source)
		if errors.Is(err, store.ErrNotFound) {
			err = fmt.Errorf("%s: no such file, and no such game in %s", c.Source, c.storeName())
		}
		return log, err
	}
	if head, _ := textfile.Head(c.Source, 32); bytes.HasPrefix(head, []byte(`{"type":"update"`)) {
		log, err := store.ReadFile(c.Source)
		if errors.Is(err, store.ErrNotFound) {
			err = fmt.Errorf("%s: the log is cut short in its first line", c.Source)
		}
		return log, err
	}
	recorded, err := recording.One(c.Source, c.limit())
	if err != nil {
		return nil, err
	}
	models, err := c.load(to)
	if err != nil {
		return nil, err
	}
	return journal.New(models, c.Objective).Replay(recorded.Frames)
}
