package main

import (
	"errors"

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

// readLeads returns the measured leads by play id, or nil without --leads.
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

// read loads the files and leads that the flags name.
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
	games, err := addDataset(to, files, data)
	if err != nil {
		return nil, err
	}
	if games == 0 {
		return nil, errors.New("every game among the inputs was left out; give Retrosheet event files with pitches, or Stats API games")
	}
	return data, nil
}

// addDataset adds a dataset to the data, and returns how many games it had.
func addDataset(to console, files *dataset.Dataset, data *fit.Data) (games int, err error) {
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
