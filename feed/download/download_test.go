package download

import (
	"errors"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/feed/dataset"
	"leadoff/feed/savant"
	"leadoff/feed/statsapi"
	"leadoff/internal/testkit/feedtest"
)

func TestRunLimitsItsRateAndResumes(t *testing.T) {
	api := feedtest.NewServer(t)
	for pk, status := range map[int]string{1: "F", 2: "F", 3: "I"} {
		api.Show(feedtest.NewScript(pk).Single().Document().With(status))
	}
	var broken atomic.Bool
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		body, handled := map[string]string{
			"/leaderboard/sprint_speed?year=2025&min_season=2025&max_season=2025&min=0&csv=true":                               "player_id,sprint_speed\n101,28\n",
			"/leaderboard/catcher-throwing?game_type=Regular&n=1&season_start=2025&season_end=2025&split=no&type=Cat&csv=true": "player_id,arm_strength\n102,80\n",
		}[r.URL.RequestURI()]
		if broken.Load() && strings.Contains(r.URL.Path, "/game/2/") {
			body, handled = `{"gamePk":2,"cut`, true
		}
		if handled {
			_, _ = w.Write([]byte(body))
		}
		return handled
	})
	day := time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)
	job := Job{Feed: &statsapi.Client{URL: api.URL}, SavantURL: api.URL, From: day, To: day, Dir: t.TempDir(), Pause: 10 * time.Millisecond, Progress: func() {}}

	broken.Store(true)
	start := time.Now()
	if tally, err := job.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "game 2") || tally != (Tally{Fetched: 3}) {
		t.Errorf("with one game broken: %+v, %v", tally, err)
	}
	if requests := api.Requests(""); time.Since(start) < time.Duration(requests-1)*job.Pause {
		t.Errorf("%d requests came too fast", requests)
	}
	broken.Store(false)
	if tally, err := job.Run(t.Context()); err != nil || tally != (Tally{Fetched: 1, Kept: 3}) || api.Requests("/game/1/") != 1 || api.Requests("/game/3/") != 0 {
		t.Errorf("resuming: %+v, %v", tally, err)
	}
	if files, err := dataset.Open([]string{job.Dir}); err != nil || files.Files() != 2 || len(files.Leaderboards) != 2 || files.Leaderboards[0].Season != 2025 {
		t.Errorf("fit would find %+v, %v", files, err)
	}
}

func TestRunContinuesWithoutTheExtraExports(t *testing.T) {
	api := feedtest.NewServer(t)
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		body, handled := map[string]string{
			"/leaderboard/poptime": "entity_id,pop_2b_sba\n102,1.9\n",
			// Savant does this when it does not know a parameter.
			"/leaderboard/pitcher-running-game": "player_id,start_year,net_attr_plus,r_primary_lead\n210,2025,0,10\n",
		}[r.URL.Path]
		if handled {
			_, _ = w.Write([]byte(body))
		}
		return handled
	})
	day := time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)
	var warnings []string
	job := Job{Feed: &statsapi.Client{URL: api.URL}, SavantURL: api.URL, From: day, To: day, Dir: t.TempDir(), Progress: func() {}, EarlierSeasons: 1}
	job.Warn = func(err error) { warnings = append(warnings, err.Error()) }
	if _, err := job.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "sprint_speed") {
		t.Errorf("without sprint speeds: %v", err)
	}
	if len(warnings) != 2 || !strings.Contains(warnings[0], "404") || !strings.Contains(warnings[1], "a different export or season") {
		t.Errorf("the warnings are %q", warnings)
	}

	job.SavantOptional = true
	_, err := job.Run(t.Context())
	saved, _ := fs.Glob(os.DirFS(job.Dir), "*")
	if want := []string{"lead_allowed_2025.csv", "pop_time_2024.csv", "pop_time_2025.csv"}; err != nil || !slices.Equal(saved, want) {
		t.Errorf("saved %v, %v", saved, err)
	}
}

func TestRunContinuesWithoutAnExportThatHasOnlyAHeader(t *testing.T) {
	api := feedtest.NewServer(t)
	api.Show(feedtest.NewScript(1).Single().Document().With("F"))
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		body, handled := map[string]string{
			"/leaderboard/sprint_speed":     "\ufeff\"player_id\",\"sprint_speed\"\n",
			"/leaderboard/catcher-throwing": "player_id,arm_strength",
		}[r.URL.Path]
		if handled {
			_, _ = w.Write([]byte(body))
		}
		return handled
	})
	day := time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)
	job := Job{Feed: &statsapi.Client{URL: api.URL}, SavantURL: api.URL, From: day, To: day, Dir: t.TempDir(), Progress: func() {}}
	empty := 0
	job.Warn = func(err error) {
		if errors.Is(err, savant.ErrEmpty) {
			empty++
		}
	}
	tally, err := job.Run(t.Context())
	if err != nil || tally != (Tally{Fetched: 1}) || empty != 2 || api.Requests("sprint_speed") != 1 {
		t.Errorf("got %+v and %v, with %d empty exports and %d requests for one", tally, err, empty, api.Requests("sprint_speed"))
	}
}

func TestAGameListedOnTwoDatesCountsOnce(t *testing.T) {
	// This server lists each of its games on every date.
	api := feedtest.NewServer(t)
	api.Show(feedtest.NewScript(1).Single().Document().With("F"))
	day := time.Date(2025, 6, 1, 0, 0, 0, 0, time.UTC)
	job := Job{Feed: &statsapi.Client{URL: api.URL}, From: day, To: day.AddDate(0, 0, 1), Dir: t.TempDir(), Progress: func() {}}
	for _, want := range []Tally{{Fetched: 1}, {Kept: 1}} {
		if tally, err := job.Run(t.Context()); err != nil || tally != want {
			t.Errorf("got %+v and %v, want %+v", tally, err, want)
		}
	}
}
