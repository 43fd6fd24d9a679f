package main

import (
	"cmp"
	"io"
	"strings"

	"leadoff/feed/dataset"
	"leadoff/internal/base/safecsv"
	"leadoff/policy"
	"leadoff/policy/fit"
	"leadoff/state"
)

type playsCommand struct {
	Files []string `arg:"" name:"file" help:"As for fit. Give the id crosswalk to get MLB ids for Retrosheet's players."`
	outFlag
}

func (c *playsCommand) Run(to console) error {
	files, err := dataset.Open(c.Files)
	if err != nil {
		return err
	}
	if c.isStandardOutput() {
		// Printed rows cannot be withdrawn, so any failure has to be found before the first row.
		if err := checkGames(*files); err != nil {
			return err
		}
	}
	if err := c.write(to, func(w io.Writer) error { return writePlayTable(w, files) }); err != nil {
		return err
	}
	describeDataset(to, files)
	return nil
}

// checkGames reads every game and returns any error. It works on a copy, so that the original gets each warning only once.
func checkGames(files dataset.Dataset) error {
	files.Warnings = nil
	return files.Games(func(*state.Game) error { return nil }, func() {})
}

func writePlayTable(w io.Writer, files *dataset.Dataset) error {
	table := safecsv.NewWriter(w, "play_id", "game", "season", "date", "inning", "half", "kind",
		"first", "second", "third", "outs", "balls", "strikes", "disengagements",
		"pitcher", "catcher", "runner_name", "pitcher_name", "catcher_name", "outcome", "runs", "ends_plate_appearance")
	err := files.Games(func(game *state.Game) error { return writePlays(table, game) }, func() {})
	// Flushing after a failure too ends the output with a whole row.
	return cmp.Or(err, table.Flush())
}

// writePlays writes a row for each play. It adds the runs of a balk or an intentional
// walk to the play before, as the model does, so that a game's rows add up to its score.
func writePlays(table *safecsv.Writer, game *state.Game) error {
	id := func(p state.Player) any {
		if p.IsZero() {
			return nil
		}
		return p.ID
	}
	scored := 0
	for i := range game.Plays {
		play := &game.Plays[i]
		s := &play.Before
		if !fit.IsPlay(play) {
			continue
		}
		last := i
		for last+1 < len(game.Plays) && !fit.IsPlay(&game.Plays[last+1]) {
			last++
		}
		score := game.Plays[last].After.Score
		outcome := strings.TrimPrefix(fit.OutcomeOf(play).String(), policy.Other.String())
		if err := table.Write(fit.PlayID(game, play), game.ID, game.Season, game.Date, s.Inning, s.Half, play.Kind,
			id(s.First), id(s.Second), id(s.Third), s.Outs, s.Balls, s.Strikes, s.Disengagements,
			id(s.Pitcher), id(s.Catcher), s.First.Name, s.Pitcher.Name, s.Catcher.Name,
			outcome, score.Away+score.Home-scored, play.EndsPlateAppearance); err != nil {
			return err
		}
		scored = score.Away + score.Home
	}
	return nil
}
