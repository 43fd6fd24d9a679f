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
	Files []string `arg:"" name:"file" help:"Retrosheet zips, event files and rosters, Stats API games, recordings, Savant exports and the id crosswalk, or folders of them."`
	Leads string   `placeholder:"CSV" help:"A club's own leads, with the columns play_id and lead_ft."`
}

// readLeads returns nil without --leads.
func (f dataFlags) readLeads() (map[string]float64, error) {
	if f.Leads == "" {
		return nil, nil
	}
	text, err := textfile.Read(f.Leads)
	if err != nil {
		return nil, err
	}
	return leads.Read(f.Leads, text)
}

func (f dataFlags) read(to console) (*fit.Data, error) {
	measured, err := f.readLeads()
	if err != nil {
		return nil, err
	}
	files, err := dataset.Open(f.Files)
	if err != nil {
		return nil, err
	}
	return collect(to, files, measured)
}

// collect reads a dataset's games.
func collect(to console, files *dataset.Dataset, measured map[string]float64) (*fit.Data, error) {
	data := fit.NewData(measured)
	data.AddAttempts(files.Attempts)
	for _, board := range files.Leaderboards {
		data.AddLeaderboard(board)
	}
	addGame := func(game *state.Game) error {
		data.AddGame(game)
		return nil
	}

	bar := newProgress(to, "Reading", files.Files())
	err := files.Games(addGame, func() { bar.add(1) })
	bar.stop()
	if err != nil {
		return nil, err
	}
	warn(to, files.Warnings)
	return data, nil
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
