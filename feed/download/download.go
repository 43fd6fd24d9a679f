// Package download fetches what a fit needs, gently and resumably.
package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/time/rate"

	"leadoff/feed/internal/remote"
	"leadoff/feed/savant"
	"leadoff/feed/statsapi"
	"leadoff/internal/base/pause"
	"leadoff/internal/base/textfile"
	"leadoff/state"
)

// DefaultSavantURL is Baseball Savant's own address.
const DefaultSavantURL = "https://baseballsavant.mlb.com"

const attempts = 5

// Job is a range of dates to fetch into a folder.
type Job struct {
	Feed      *statsapi.Client
	SavantURL string // "" leaves Savant out
	From, To  time.Time
	Dir       string
	Pause     time.Duration // between requests
	// Progress is called after each date.
	Progress func()

	// EarlierSeasons is how many before From's to fetch the pop times and the
	// running-game boards of, since a fit uses only those of earlier seasons.
	EarlierSeasons int
	// SavantOptional lets the run go on without sprint speeds and arms, as it always does without the other exports.
	SavantOptional bool
	// Warn, if set, is told of each export that the run goes on without.
	Warn func(error)

	limiter *rate.Limiter
}

// Tally is what a run did.
type Tally struct{ Fetched, Kept int }

// Run fetches each season's Savant exports and the finished regular-season
// games. A file is written whole or not at all, and one that is there is kept,
// so running again resumes. An export that was saved during its season is renewed.
func (j *Job) Run(ctx context.Context) (Tally, error) {
	var tally Tally
	if err := os.MkdirAll(j.Dir, 0o755); err != nil {
		return tally, textfile.Named(j.Dir, err)
	}
	j.limiter = rate.NewLimiter(rate.Every(j.Pause), 1)
	if err := j.exports(ctx, &tally); err != nil {
		return tally, err
	}
	var firstFailure error // one game that the feed cannot give should not hold up the rest
	// A game that was suspended is listed on the day that it began, and on the day that it resumed.
	met := map[string]bool{}
	for date := j.From; !date.After(j.To); date = date.AddDate(0, 0, 1) {
		var games []*state.Game
		if err := j.try(ctx, func() (err error) { games, err = j.Feed.Schedule(ctx, date, 0); return err }); err != nil {
			return tally, err
		}
		for _, game := range games {
			if game.Status == state.Final && game.RegularSeason && !met[game.ID] {
				met[game.ID] = true
				firstFailure = cmp.Or(firstFailure, j.game(ctx, &tally, game.ID))
			}
		}
		j.Progress()
	}
	return tally, firstFailure
}

func (j *Job) try(ctx context.Context, request func() error) error {
	retry := remote.NewBackoff(max(2*j.Pause, 10*time.Millisecond), time.Minute)
	for attempt := 1; ; attempt++ {
		if err := j.limiter.Wait(ctx); err != nil {
			return err
		}
		err := request()
		if err == nil || attempt == attempts || isLasting(err) {
			return err
		}
		if err := pause.For(ctx, retry.After(err)); err != nil {
			return err
		}
	}
}

// isLasting reports whether asking again would only get the same answer.
func isLasting(err error) bool {
	return errors.Is(err, statsapi.ErrUnknownGame) ||
		errors.Is(err, errOtherExport) ||
		errors.Is(err, savant.ErrEmpty) ||
		remote.HasStatus(err, http.StatusNotFound)
}

func (j *Job) game(ctx context.Context, tally *Tally, pk string) error {
	path := filepath.Join(j.Dir, pk+".json.gz")
	if _, err := os.Stat(path); err == nil {
		tally.Kept++
		return nil
	}
	return j.save(ctx, tally, path, func() ([]byte, error) {
		game, body, err := j.Feed.Game(ctx, pk)
		if err == nil && game.Status != state.Final {
			err = fmt.Errorf("game %s: the schedule has it final, and its document %s", pk, game.Status)
		}
		return body, err
	})
}

func (j *Job) save(ctx context.Context, tally *Tally, path string, fetch func() ([]byte, error)) error {
	var body []byte
	if err := j.try(ctx, func() (err error) { body, err = fetch(); return err }); err != nil {
		return err
	}
	err := textfile.Save(path, body)
	if err == nil {
		tally.Fetched++
	}
	return err
}
