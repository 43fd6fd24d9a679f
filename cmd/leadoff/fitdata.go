package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"leadoff/feed/dataset"
	"leadoff/feed/leads"
	"leadoff/internal/base/textfile"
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
	data := fit.NewData(measured)
	games, err := collect(to, files, data)
	if err != nil {
		return nil, err
	}
	if games == 0 {
		return nil, errors.New("every game among the inputs was left out; give Retrosheet event files with pitches, or Stats API games")
	}
	return data, nil
}

// collect adds a dataset to the data, and returns how many games it gave.
func collect(to console, files *dataset.Dataset, data *fit.Data) (games int, err error) {
	data.AddAttempts(files.Attempts)
	for _, board := range files.Leaderboards {
		data.AddLeaderboard(board)
	}
	addGame := func(game *state.Game) error {
		games++
		data.AddGame(game)
		return nil
	}

	bar := newProgress(to, "Reading", files.Files())
	err = files.Games(addGame, func() { bar.add(1) })
	bar.stop()
	if err != nil {
		return 0, err
	}
	warn(to, files.Warnings)
	return games, nil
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
