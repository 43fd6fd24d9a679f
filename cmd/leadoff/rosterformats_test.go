//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
)

// testdata/rosters-v1 holds a made-up team's roster in format version 1, its export, and the log
// of a game that it played, whose plays keep their taps. Those files never change.
const (
	rostersV1    = "rosters-v1"
	rosteredGame = "s-6wloasdnla"
)

func onStoresWithAFrozenRoster(t *testing.T, test func(t *testing.T, s *program.Server)) {
	t.Helper()
	roster := frozen.Text(t, rostersV1, "_OWL.json")
	log := frozen.Text(t, rostersV1, rosteredGame+".jsonl")
	t.Run("disk", func(t *testing.T) {
		t.Parallel()
		dir := t.TempDir()
		must.Succeed(t, os.Mkdir(filepath.Join(dir, "rosters"), 0o700))
		must.Succeed(t, os.WriteFile(filepath.Join(dir, "rosters", "_OWL.json"), []byte(roster), 0o600))
		must.Succeed(t, os.WriteFile(filepath.Join(dir, rosteredGame+".jsonl"), []byte(log), 0o600))
		test(t, program.Start(t, "score", "--data-dir", dir))
	})
	t.Run("redis", func(t *testing.T) {
		t.Parallel()
		redis := redistest.Start(t)
		redis.Do("HSET", "leadoff:documents:rosters", "OWL", roster)
		frozen.PutLog(t, redis, rosteredGame, log)
		test(t, program.Start(t, "score", "--redis", redis.URL()))
	})
}

func TestVersion1RosterLoadsWithoutLoss(t *testing.T) {
	t.Parallel()
	want := must.Decode[any](t, frozen.Text(t, rostersV1, "_OWL.json"))
	onStoresWithAFrozenRoster(t, func(t *testing.T, s *program.Server) {
		if place := firstDifference(must.Decode[any](t, s.Get("/v1/rosters/OWL")), want); place != "" {
			t.Errorf("the roster differs at %s", place)
		}
		u := s.Log(s.StartScoring("Owls", "Hens"))[0]
		if batter := u.Situation.Batter; batter.LocalID != "57o2lvejyl" {
			t.Errorf("the first batter is %+v", batter)
		}
	})
}

func TestVersion1RosterExportStillImports(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score")
	export, err := os.Open(frozen.Path(rostersV1, "OWL.csv"))
	must.Succeed(t, err)
	defer export.Close()
	response, err := http.Post(s.URL+"/v1/rosters", "text/csv", export)
	must.Succeed(t, err)
	defer response.Body.Close()
	if response.StatusCode >= http.StatusBadRequest {
		t.Fatalf("the import gives %s", response.Status)
	}

	want := must.Decode[any](t, frozen.Text(t, rostersV1, "_OWL.json"))
	if place := firstDifference(must.Decode[any](t, s.Get("/v1/rosters/OWL")), want); place != "" {
		t.Errorf("the roster differs at %s", place)
	}
}

func TestALogWithTapsCanStillBeEdited(t *testing.T) {
	t.Parallel()
	log := frozen.Text(t, rostersV1, rosteredGame+".jsonl")
	onStoresWithAFrozenRoster(t, func(t *testing.T, s *program.Server) {
		if s.Get("/v1/games/"+rosteredGame+"/log") != log {
			t.Error("the log has changed")
		}
		// A ball before the first play makes the server enter every later tap again. None should change.
		before := s.Latest(rosteredGame)
		s.Score(rosteredGame, `{"action":"ball","before":{"at_bat":0,"number":1}}`)
		after := s.Log(rosteredGame)
		if got := scoreboard(after[len(after)-1]); got != scoreboard(before) {
			t.Errorf("the game stands at\n%s\nwant\n%s", got, scoreboard(before))
		}
		if card := s.Get("/v1/games/" + rosteredGame + "/scorecard"); strings.Contains(card, "set_aside") {
			t.Errorf("a tap was set aside: %s", card)
		}
	})
}

func TestALogWithoutTapsSaysWhyItCannotBeEdited(t *testing.T) {
	t.Parallel()
	s := program.Start(t, "score", "--data-dir", frozen.DataDir(t))
	got := s.Request("POST /v1/games/"+frozen.ScoredGame+"/taps", `{"action":"remove","replaces":{"at_bat":0,"number":1}}`)
	if got.Status != http.StatusUnprocessableEntity || !strings.Contains(got.Body, "can only be undone") {
		t.Errorf("%d %s", got.Status, got.Body)
	}
}
