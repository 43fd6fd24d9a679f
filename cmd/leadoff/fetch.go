package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"leadoff/feed/download"
)

const (
	// minPublicPause limits the load that a download puts on MLB's own service.
	minPublicPause = 500 * time.Millisecond
	// earlierSeasons is how many past seasons' exports to fetch. Older ones carry little weight in a player's traits.
	earlierSeasons = 3
)

// sourceFlags say where games and exports are downloaded from.
type sourceFlags struct {
	feedFlag
	SavantURL string `name:"savant-url" placeholder:"URL" help:"By default Baseball Savant's, or none with --feed-url."`
}

// download runs a job. The caller sets its dates, folder and pause, and the flags supply the rest.
func (f sourceFlags) download(ctx context.Context, to console, job download.Job) (download.Tally, error) {
	if job.Pause < 0 || job.Pause < minPublicPause && f.FeedURL == "" {
		return download.Tally{}, errors.New("--pause must be at least 500ms for MLB's own service")
	}
	var feedErr, savantErr error
	job.Feed, feedErr = f.client()
	job.SavantURL, savantErr = f.savantURL()
	if err := cmp.Or(feedErr, savantErr); err != nil {
		return download.Tally{}, err
	}

	var warnings []string
	job.Warn = func(err error) { warnings = append(warnings, fmt.Sprintf("Skipped an export: %v.", err)) }
	days := int(job.To.Sub(job.From).Hours()/24) + 1
	bar := newProgress(to, "Fetching days", days)
	job.Progress = func() { bar.add(1) }
	tally, err := job.Run(ctx)
	bar.stop()
	if err != nil {
		return tally, fmt.Errorf("%w; %d files are in %s, and running again resumes", err, tally.Fetched+tally.Kept, job.Dir)
	}

	if job.SavantURL == "" {
		warnings = append(warnings, "Skipped Savant: with --feed-url it needs --savant-url.")
	}
	warn(to, warnings)
	return tally, nil
}

// savantURL returns where to download Savant's exports from, or "" to skip them.
func (f sourceFlags) savantURL() (string, error) {
	switch {
	case f.SavantURL != "":
		return baseURL("--savant-url", f.SavantURL, "http")
	case f.FeedURL != "":
		// With --feed-url, no other host is contacted unless a flag names it.
		return "", nil
	default:
		return download.DefaultSavantURL, nil
	}
}

type fetchCommand struct {
	From time.Time `required:"" format:"2006-01-02" placeholder:"YYYY-MM-DD" help:"The first date."`
	To   time.Time `required:"" format:"2006-01-02" placeholder:"YYYY-MM-DD" help:"The last date."`
	Out  string    `required:"" placeholder:"DIR" help:"Where to put the files. Run again to resume."`
	sourceFlags
	Pause time.Duration `default:"1s" help:"Time between requests."`
}

func (c *fetchCommand) Run(ctx context.Context, to console) error {
	if c.To.Before(c.From) || c.To.After(c.From.AddDate(10, 0, 0)) {
		return errors.New("--to must be on or after --from, and within ten years of it")
	}
	job := download.Job{From: c.From, To: c.To, Dir: c.Out, Pause: c.Pause, EarlierSeasons: earlierSeasons}
	tally, err := c.download(ctx, to, job)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(to.out, "Fetched %d files and kept %d. Next: leadoff fit %s\n", tally.Fetched, tally.Kept, c.Out)
	return err
}
