package download

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"leadoff/feed/internal/remote"
	"leadoff/feed/savant"
	"leadoff/state"
)

// refetchAfter is how long an export that was saved during its season stays fresh.
const refetchAfter = 12 * time.Hour

// Each skill here stands for the export that has it.
var (
	basicExports = []state.Skill{state.SprintSpeed, state.ArmStrength}
	extraExports = []state.Skill{state.PopTime, state.LeadTaken, state.LeadAllowed}
)

// errOtherExport is needed because Savant ignores a parameter that it does not know, and returns
// the current season.
var errOtherExport = errors.New("the response is for a different export or season than was requested")

func (j *Job) fetchExports(ctx context.Context, tally *Tally) error {
	if j.SavantURL == "" {
		return nil
	}
	for season := j.From.Year() - j.EarlierSeasons; season <= j.To.Year(); season++ {
		skills := extraExports
		if season >= j.From.Year() {
			skills = slices.Concat(basicExports, extraExports)
		}
		for _, skill := range skills {
			err := j.fetchExport(ctx, tally, skill, season)
			// An export is empty until its season has had some games, and no retry will fill it.
			needed := !j.SavantOptional && slices.Contains(basicExports, skill) && !errors.Is(err, savant.ErrEmpty)
			if err != nil && (needed || ctx.Err() != nil) {
				return err
			}
			if err != nil && j.Warn != nil {
				j.Warn(err)
			}
		}
	}
	return nil
}

func (j *Job) fetchExport(ctx context.Context, tally *Tally, skill state.Skill, season int) error {
	name := fmt.Sprintf("%s_%d.csv", strings.ReplaceAll(string(skill), " ", "_"), season)
	path := filepath.Join(j.Dir, name)
	if isFresh(path, season) {
		tally.Kept++
		return nil
	}
	return j.save(ctx, tally, path, func() ([]byte, error) {
		url := j.SavantURL + savant.Path(skill, season)
		body, err := remote.Get(ctx, url)
		if err != nil {
			return nil, err
		}
		return body, checkExport(url, body, skill, season)
	})
}

// isFresh reports whether a saved export is final, or else recent.
func isFresh(path string, season int) bool {
	info, err := os.Stat(path)
	if err != nil {
		return false
	}
	seasonEnd := time.Date(season, time.November, 1, 0, 0, 0, 0, time.UTC)
	return info.ModTime().After(seasonEnd) || time.Since(info.ModTime()) < refetchAfter
}

func checkExport(url string, body []byte, skill state.Skill, season int) error {
	boards, err := savant.Read(url, body)
	if errors.Is(err, savant.ErrNotExport) {
		return fmt.Errorf("%s: %w", url, err)
	}
	if err != nil {
		return err
	}
	// For an export that states no season, savant.Read takes the year in the URL.
	isWanted := func(board state.Leaderboard) bool { return board.Skill == skill && board.Season == season }
	if !slices.ContainsFunc(boards, isWanted) {
		return fmt.Errorf("%s: %w", url, errOtherExport)
	}
	return nil
}
