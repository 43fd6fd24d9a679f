package main

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"leadoff/feed/dataset"
	"leadoff/policy/fit"
	"leadoff/state"
)

// dataFlags name what a model is fitted from.
type dataFlags struct {
	Files []string `arg:"" name:"file" help:"Retrosheet zips, event files and rosters, Stats API games, recordings, Savant exports and the id crosswalk, or folders of them."`
	Leads string   `placeholder:"CSV" help:"A club's own leads, with the columns play_id and lead_ft."`
}

// read loads the files and leads that the flags name.
func (f dataFlags) read(to console) (*fit.Data, error) {
	measured, err := readLeads(f.Leads)
	if err != nil {
		return nil, err
	}
	files, err := dataset.Open(f.Files)
	if err != nil {
		return nil, err
	}
	data := fit.NewData(measured.byPlay)
	games, err := addDataset(to, files, data)
	if err != nil {
		return nil, err
	}
	if games == 0 {
		return nil, errors.New("every game among the inputs was left out; give Retrosheet event files with pitches, or Stats API games")
	}
	if measured.path != "" {
		describeTable(to, measured.path, measured.summary)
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
	describeDataset(to, files)
	return games, nil
}

// describeDataset says what was used of a dataset's tables, and what was left out. Tables
// with the same summary share a line, since each season's exports have the same columns.
func describeDataset(to console, files *dataset.Dataset) {
	var summaries []string
	paths := map[string][]string{}
	for _, path := range slices.Sorted(maps.Keys(files.Summaries)) {
		summary := files.Summaries[path]
		if paths[summary] == nil {
			summaries = append(summaries, summary)
		}
		paths[summary] = append(paths[summary], path)
	}
	for _, summary := range summaries {
		describeTable(to, strings.Join(paths[summary], ", "), summary)
	}
	warn(to, files.Warnings)
}
