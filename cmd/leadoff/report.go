package main

import (
	"context"
	"fmt"
	"io"

	"leadoff/feed/leads"
	"leadoff/internal/archive"
	"leadoff/internal/base/textfile"
	"leadoff/internal/gamefilter"
	"leadoff/policy"
	"leadoff/push/report"
)

// savantOffset is how many feet longer Baseball Savant's leads run than the paper's, which the model's are.
const savantOffset = 0.6

type reportCommand struct {
	Sources []string `arg:"" optional:"" name:"game|file" help:"Ids of games in the store, recorded games, saved logs, or folders of them. By default, the store's games."`
	Team    string   `placeholder:"NYY" help:"Only this team's games, and of several games only its players."`
	Date    string   `placeholder:"YYYY-MM-DD" help:"Only this date's games. With --team, a game that the store lacks is taken from the feed."`
	From    string   `placeholder:"YYYY-MM-DD" help:"The first date."`
	To      string   `placeholder:"YYYY-MM-DD" help:"The last date."`

	Leads       string   `placeholder:"CSV" help:"Measured leads to set beside the advice, with the columns play_id and lead_ft."`
	LeadsOffset *float64 `placeholder:"FEET" help:"Take this off each measured lead. By default 0.6 for Savant's table of attempts, and otherwise 0."`

	Format string `default:"auto" enum:"auto,html,csv,totals,attempts,jsonl" help:"html, jsonl, or as CSV: csv (alerts, or the leads), totals (by player) or attempts. By default, as --out ends, or html."`
	outFlag
	storeFlags
	feedFlag
	modelFlags
}

func (c *reportCommand) Run(ctx context.Context, to console) error {
	format, err := c.format(c.Format, report.HTML, report.CSV, report.JSONLines)
	if err != nil {
		return err
	}
	filter, err := c.filter()
	if err != nil {
		return err
	}
	models, err := c.load(to)
	if err != nil {
		return err
	}
	reader, err := c.reader(models.Current())
	if err != nil {
		return err
	}

	finder := &gameFinder{reportCommand: c, console: to, models: models}
	defer finder.close()
	games, isOne, err := finder.find(ctx, filter)
	if err != nil {
		return err
	}
	if isOne {
		log, err := games[0].Log()
		if err != nil {
			return err
		}
		return c.write(to, func(w io.Writer) error { return reader.Read(log).Write(w, format) })
	}

	reader.Team = filter.Team
	season := report.Season{Reader: reader, Games: archive.Each(ctx, games, reader.Read), From: filter.From, To: filter.To}
	// Rows that are printed as they come would garble a bar.
	if !c.isStandardOutput() || !isTerminal(to.out) {
		season.Games = withProgress(to, "Reading games", len(games), season.Games)
	}
	return c.write(to, func(w io.Writer) error { return season.Write(w, format) })
}

func (c *reportCommand) filter() (gamefilter.Filter, error) {
	filter := gamefilter.Filter{Team: c.Team, From: c.From, To: c.To}
	if c.Date != "" {
		if c.From != "" || c.To != "" {
			return filter, fmt.Errorf("--date %s: it takes the place of --from and --to", c.Date)
		}
		filter.From = c.Date
		filter.To = c.Date
	}
	return filter, filter.Check()
}

func (c *reportCommand) reader(model *policy.Model) (report.Reader, error) {
	const widestOffset = 5
	reader := report.Reader{Model: model}
	if c.Leads == "" {
		return reader, nil
	}
	text, err := textfile.Read(c.Leads)
	if err != nil {
		return reader, err
	}
	if reader.Leads, err = leads.Read(c.Leads, text); err != nil {
		return reader, err
	}

	switch offset := c.LeadsOffset; {
	case offset != nil && *offset >= -widestOffset && *offset <= widestOffset:
		reader.LeadOffset = *offset
	case offset != nil:
		return reader, fmt.Errorf("--leads-offset %g: want %d to %d feet", *offset, -widestOffset, widestOffset)
	case leads.IsAttempts(text):
		reader.LeadOffset = savantOffset
	}
	return reader, nil
}
