package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"leadoff/feed/dataset"
	"leadoff/feed/leads"
	"leadoff/internal/textfile"
	"leadoff/policy/fit"
	"leadoff/state"
)

// dataFlags name what a model is fitted from.
type dataFlags struct {
	Files []string `arg:"" name:"file" help:"Retrosheet zips or event files, Stats API games, Savant exports and the id crosswalk, or folders of them."`
	Leads string   `placeholder:"CSV" help:"A club's own leads, with the columns play_id and lead_ft."`
}

func (f dataFlags) read(to console) (*fit.Data, error) {
	var measured map[string]float64
	if f.Leads != "" {
		text, err := textfile.Read(f.Leads)
		if err != nil {
			return nil, err
		}
		if measured, err = leads.Read(f.Leads, text); err != nil {
			return nil, err
		}
	}
	files, err := dataset.Open(f.Files)
	if err != nil {
		return nil, err
	}
	data := fit.NewData(measured)
	for _, board := range files.Leaderboards {
		data.AddLeaderboard(board)
	}
	bar := newProgress(to, "Reading", files.Files())
	err = files.Games(func(game *state.Game) error { data.AddGame(game); return nil }, func() { bar.add(1) })
	bar.stop()
	if err == nil {
		warn(to, files.Warnings)
	}
	return data, err
}

func warn(to console, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(to.err, oneLine(warning))
	}
}

// checkWritable finds a wrong --out before minutes of work rather than after.
func checkWritable(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return fmt.Errorf("%s: is a folder; --out takes a file", path)
	}
	probe, err := os.CreateTemp(filepath.Dir(path), ".leadoff-*")
	if err != nil {
		return textfile.Named(path, err)
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

type fitCommand struct {
	dataFlags
	Out       string `default:"model.json.gz" placeholder:"FILE" help:"Where to write the model; gzipped if it ends in .gz. By default, model.json.gz."`
	Name      string `default:"custom" help:"What logs call the model."`
	Bootstrap int    `placeholder:"N" help:"Replicates for the leads' standard errors; the paper uses 100."`
	Paper     bool   `help:"Fit no players: join the paper's coefficients to raw transition frequencies."`
}

func (c *fitCommand) Run(to console) error {
	if c.Bootstrap < 0 || c.Bootstrap == 1 || c.Bootstrap > 10_000 {
		return fmt.Errorf("--bootstrap %d: want 2 to 10000 replicates", c.Bootstrap)
	}
	if c.Paper && c.Leads != "" {
		return errors.New("--paper uses the published coefficients, so it cannot take --leads")
	}
	if err := checkWritable(c.Out); err != nil {
		return err
	}
	data, err := c.read(to)
	if err != nil {
		return err
	}
	options := fit.Options{Name: c.Name, Paper: c.Paper, Bootstrap: c.Bootstrap}
	bar := newProgress(to, "Fitting", options.Steps())
	options.Progress = bar.add
	result, err := fit.Build(data, options)
	bar.stop()
	if err != nil {
		return err
	}
	warn(to, result.Warnings)
	if err := result.Model.Save(c.Out); err != nil {
		return err
	}
	return result.WriteSummary(to.out)
}
