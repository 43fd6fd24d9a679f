//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/redistest"
	"leadoff/state/store"
)

// testdata/rosters-v1 holds a made-up team's roster in format version 1, its export, and the log
// of a game that it played, whose plays keep their taps. Those files never change.
const (
	rostersV1    = "rosters-v1"
	rosteredGame = "s-6wloasdnla"
)

func onStoresWithAFrozenRoster(t *testing.T, test func(t *testing.T, s *server)) {
	t.Helper()
	roster := readText(t, testdataPath(t, rostersV1, "_OWL.json"))
	log := readText(t, testdataPath(t, rostersV1, rosteredGame+".jsonl"))
	t.Run("disk", func(t *testing.T) {
		t.Parallel()
		dir := t.TempDir()
		check(t, os.Mkdir(filepath.Join(dir, "rosters"), 0o700))
		check(t, os.WriteFile(filepath.Join(dir, "rosters", "_OWL.json"), []byte(roster), 0o600))
		check(t, os.WriteFile(filepath.Join(dir, rosteredGame+".jsonl"), []byte(log), 0o600))
		test(t, startServer(t, "score", "--data-dir", dir))
	})
	t.Run("redis", func(t *testing.T) {
		t.Parallel()
		redis := redistest.Start(t)
		redis.Do("HSET", "leadoff:documents:rosters", "OWL", roster)
		putLog(t, redis, rosteredGame, log)
		test(t, startServer(t, "score", "--redis", redis.URL()))
	})
}

func TestVersion1RosterOpensWhole(t *testing.T) {
	t.Parallel()
	want := decode[any](t, readText(t, testdataPath(t, rostersV1, "_OWL.json")))
	onStoresWithAFrozenRoster(t, func(t *testing.T, s *server) {
		if place := firstDifference(decode[any](t, s.get("/v1/rosters/OWL")), want); place != "" {
			t.Errorf("the roster differs at %s", place)
		}
		u := s.log(s.startScoring("Owls", "Hens"))[0]
		if batter := u.Situation.Batter; batter.LocalID != "57o2lvejyl" {
			t.Errorf("the first batter is %+v", batter)
		}
	})
}

func TestVersion1RosterExportStillImports(t *testing.T) {
	t.Parallel()
	s := startServer(t, "score")
	export, err := os.Open(testdataPath(t, rostersV1, "OWL.csv"))
	check(t, err)
	defer export.Close()
	response, err := http.Post(s.url+"/v1/rosters", "text/csv", export)
	check(t, err)
	defer response.Body.Close()

	want := decode[any](t, readText(t, testdataPath(t, rostersV1, "_OWL.json")))
	if place := firstDifference(decode[any](t, s.get("/v1/rosters/OWL")), want); place != "" {
		t.Errorf("the roster differs at %s", place)
	}
}

func TestALogWithTapsCanStillBeMended(t *testing.T) {
	t.Parallel()
	log := readText(t, testdataPath(t, rostersV1, rosteredGame+".jsonl"))
	onStoresWithAFrozenRoster(t, func(t *testing.T, s *server) {
		if s.get("/v1/games/"+rosteredGame+"/log") != log {
			t.Error("the log has changed")
		}
		// A ball before the first play has every later tap entered again, and changes none.
		before := decode[store.Update](t, s.get("/v1/games/"+rosteredGame))
		s.score(rosteredGame, `{"action":"ball","before":{"at_bat":0,"number":1}}`)
		after := s.log(rosteredGame)
		if got := scoreboard(after[len(after)-1]); got != scoreboard(before) {
			t.Errorf("the game stands at\n%s\nwant\n%s", got, scoreboard(before))
		}
		if card := s.get("/v1/games/" + rosteredGame + "/scorecard"); strings.Contains(card, "set_aside") {
			t.Errorf("a tap was set aside: %s", card)
		}
	})
}

func TestALogWithoutTapsSaysWhyItCannotBeMended(t *testing.T) {
	t.Parallel()
	s := startServer(t, "score", "--data-dir", frozenDataDir(t))
	got := s.request("POST /v1/games/"+scoredGame+"/taps", `{"action":"remove","replaces":{"at_bat":0,"number":1}}`)
	if got.status != http.StatusUnprocessableEntity || !strings.Contains(got.body, "can only be undone") {
		t.Errorf("%d %s", got.status, got.body)
	}
}
