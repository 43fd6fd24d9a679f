package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"leadoff/feed/download"
)

type fetchCommand struct {
	From time.Time `required:"" format:"2006-01-02" placeholder:"YYYY-MM-DD" help:"The first date."`
	To   time.Time `required:"" format:"2006-01-02" placeholder:"YYYY-MM-DD" help:"The last date."`
	Out  string    `required:"" placeholder:"DIR" help:"Where to put the files. Run again to resume."`
	feedFlag
	SavantURL string        `name:"savant-url" placeholder:"URL" help:"By default Baseball Savant's, or none with --feed-url."`
	Pause     time.Duration `default:"1s" help:"Time between requests."`
}

func (c *fetchCommand) Run(ctx context.Context, to console) error {
	switch {
	case c.To.Before(c.From) || c.To.After(c.From.AddDate(10, 0, 0)):
		return errors.New("--to must be on or after --from, and within ten years of it")
	case c.Pause < 0 || c.Pause < 500*time.Millisecond && c.FeedURL == "":
		return errors.New("--pause must be at least 500ms for MLB's own service")
	}
	feed, err := c.client()
	job := download.Job{Feed: feed, From: c.From, To: c.To, Dir: c.Out, Pause: c.Pause}
	switch {
	case err != nil:
	case c.SavantURL != "":
		job.SavantURL, err = baseURL("--savant-url", c.SavantURL, "http")
	case c.FeedURL == "":
		job.SavantURL = download.DefaultSavantURL
	}
	if err != nil {
		return err
	}
	bar := newProgress(to, "Fetching days", int(c.To.Sub(c.From).Hours()/24)+1)
	job.Progress = func() { bar.add(1) }
	tally, err := job.Run(ctx)
	bar.stop()
	if err != nil {
		return fmt.Errorf("%w; %d files are in %s, and running again resumes", err, tally.Fetched+tally.Kept, c.Out)
	}
	if job.SavantURL == "" {
		fmt.Fprintln(to.err, "Left Savant out: with --feed-url it needs --savant-url.")
	}
	_, err = fmt.Fprintf(to.out, "Fetched %d files and kept %d. Next: leadoff fit %s\n", tally.Fetched, tally.Kept, c.Out)
	return err
}
