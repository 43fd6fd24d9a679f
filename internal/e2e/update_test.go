//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// gameOn is a made-up game between players whom the shipped model does not know.
func gameOn(pk int, date string) *feedtest.Script {
	script := feedtest.NewScript(pk)
	script.Date = date
	script.Hands = map[int]string{210: "LR", 102: "RS"}
	return script.Single().Throw(1).Throw(2)
}

func afterTwoThrows(u store.Update) bool {
	return u.Situation != nil && u.Situation.Disengagements == 2
}

func finished(script *feedtest.Script) feedtest.Document {
	return script.Outs(3).Document().With("F")
}

func through(t *testing.T, path string) string {
	t.Helper()
	model, err := policy.Load(path)
	check(t, err)
	return model.Through()
}

func TestUpdateCountsAGameOnceAndAFailureLeavesTheFileWhole(t *testing.T) {
	t.Parallel()
	model := filepath.Join(t.TempDir(), "model.json.gz")
	game := writeFile(t, "game.json", finished(gameOn(1, "2025-10-01")).JSON())
	if said := output(t, "update", "default", game, game, "--out", model); !strings.Contains(said, "Took in 1 games; its last is of 2025-10-01") {
		t.Errorf("update says %s", said)
	}
	advice := decode[state.Advice](t, output(t, "advise", "--json", "--model", model, "--runner", "Player 101", "--pitcher", "210"))
	if advice.Basis.Runner != state.OwnRecord || advice.Basis.Pitcher != state.OwnRecord {
		t.Errorf("the advice rests on %+v", advice.Basis)
	}

	once := readText(t, model)
	output(t, "update", model, game)
	if readText(t, model) != once {
		t.Error("a game that it held changed the file")
	}
	later := writeFile(t, "later.json", finished(gameOn(2, "2025-10-02")).JSON())
	if _, _, status := leadoff(t, "update", model, later, writeFile(t, "cut.json", []byte(`{"gamePk":`))); status == 0 || readText(t, model) != once {
		t.Error("a failed update touched the old model")
	}
	if left, _ := os.ReadDir(filepath.Dir(model)); len(left) != 1 {
		t.Errorf("update left files behind: %v", left)
	}
}

func TestUpdateTakesWhatServeRecorded(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	recordings := t.TempDir()
	script := gameOn(1, "2025-10-01")
	api.Show(script.Document())
	s := startServer(t, "serve", "--feed-url", api.URL, "--poll", "10ms", "--game", "1", "--record", recordings)
	client := s.follow("1", "")
	client.Await("two throws", afterTwoThrows)
	final := api.Show(finished(script))
	client.Await("the end", func(u store.Update) bool { return u.Status == state.Final })
	eventually.True(t, "the follower to finish", func() bool { return !s.leads("1") })

	var models []string
	for _, source := range [][]string{{writeFile(t, "game.json", final.JSON())}, {recordings}, {"--record", recordings}} {
		path := filepath.Join(t.TempDir(), "model.json")
		output(t, append([]string{"update", "default", "--out", path}, source...)...)
		models = append(models, readText(t, path))
	}
	if models[1] != models[0] || models[2] != models[0] || !strings.Contains(models[0], "Player 210") {
		t.Error("the recording gives another model than the game's document")
	}
}

func TestUpdateFetchesFromTheModelsLastDate(t *testing.T) {
	t.Parallel()
	daysAgo := func(days int) string { return time.Now().UTC().AddDate(0, 0, -days).Format(time.DateOnly) }
	model := filepath.Join(t.TempDir(), "model.json")
	output(t, "update", model, "--create", writeFile(t, "game.json", finished(gameOn(1, daysAgo(3))).JSON()))

	api := feedtest.NewServer(t)
	api.Show(finished(gameOn(2, daysAgo(2))))
	api.Show(finished(gameOn(3, daysAgo(1))))
	var broken atomic.Bool
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		fails := broken.Load() && strings.Contains(r.URL.Path, "/game/3/")
		if fails {
			w.WriteHeader(http.StatusNotFound)
		}
		return fails
	})
	update := []string{"update", model, "--fetch", "--feed-url", api.URL, "--savant-url", api.URL}

	broken.Store(true)
	if _, stderr, status := leadoff(t, update...); status == 0 || !strings.Contains(stderr, "game 3") || through(t, model) != daysAgo(3) {
		t.Errorf("with a game missing: exit %d, %s", status, stderr)
	}
	broken.Store(false)
	stdout, stderr, status := leadoff(t, update...)
	if status != 0 || !strings.Contains(stdout, "Took in 2 games") || through(t, model) != daysAgo(1) || !strings.Contains(stderr, "Went on without an export") {
		t.Errorf("exit %d, %s%s", status, stdout, stderr)
	}
	if api.Requests("/game/2/") != 1 || api.Requests("date="+daysAgo(3)) == 0 || api.Requests("date="+daysAgo(4)) != 0 {
		t.Error("want it to resume, and to ask from the model's last date on")
	}
	if left, _ := os.ReadDir(filepath.Dir(model)); len(left) != 1 {
		t.Errorf("update left files behind: %v", left)
	}
}

func TestCreateBeginsWithTheShippedModelAndThenLeavesItAlone(t *testing.T) {
	t.Parallel()
	model := filepath.Join(t.TempDir(), "model.json.gz")
	output(t, "update", model, "--create")
	created, err := os.Stat(model)
	check(t, err)
	output(t, "update", model, "--create")
	if again, _ := os.Stat(model); !os.SameFile(created, again) {
		t.Error("the file was written again")
	}
	if output(t, "table", "--model", model) != output(t, "table") {
		t.Error("the new file is not the shipped model")
	}
}

func TestServeTakesUpANewModelForGamesThatHaveNotBegun(t *testing.T) {
	t.Parallel()
	model := filepath.Join(t.TempDir(), "model.json.gz")
	output(t, "update", model, "--create")
	api := feedtest.NewServer(t)
	begun := gameOn(1, "2025-10-02")
	api.Show(begun.Document())
	api.Show(feedtest.NewScript(2).Document().With("S"))
	s := startServer(t, "serve", "--feed-url", api.URL, "--poll", "20ms", "--game", "1", "--game", "2", "--model", model)
	first := s.follow("1", "")
	second := s.follow("2", "")
	before := first.Await("two throws", afterTwoThrows)
	second.AwaitSeq(1)
	scored := decode[store.Update](t, s.request("POST /v1/games", `{"away":"Owls","home":"Hens"}`).body)

	// A file that cannot be read changes nothing.
	check(t, os.WriteFile(model, []byte("{"), 0o600))
	eventually.True(t, "a complaint", func() bool { return strings.Contains(s.printed(), "cannot read the changed model") })
	output(t, "update", "default", writeFile(t, "game.json", finished(gameOn(3, "2025-10-01")).JSON()), "--out", model)
	waiting := second.Await("the new model", func(u store.Update) bool { return u.ModelThrough == "2025-10-01" })
	if waiting.Status != state.Scheduled || waiting.Model == before.Model || waiting.Seq != 2 {
		t.Errorf("the waiting game has %+v", waiting)
	}

	api.Show(begun.Pitches("B").Document())
	api.Show(gameOn(2, "2025-10-02").Document())
	old := first.AwaitSeq(before.Seq + 1)
	fresh := second.Await("advice", func(u store.Update) bool { return u.Advice != nil })
	if old.Model != before.Model || old.Advice.Basis.Pitcher != state.LeagueOnly {
		t.Errorf("the game that had begun has %+v", old)
	}
	if fresh.Model != waiting.Model || fresh.Advice.Basis.Pitcher != state.OwnRecord {
		t.Errorf("the game that began later has %+v", fresh)
	}
	for _, game := range []string{"1", "2"} {
		if curves := decode[[]policy.Curve](t, s.get("/v1/games/"+game+"/curves")); len(curves) != 3 {
			t.Errorf("game %s has %d curves", game, len(curves))
		}
	}
	if tapped := decode[store.Update](t, s.request("POST /v1/games/"+scored.Game+"/taps", `{"action":"ball"}`).body); tapped.Model != before.Model {
		t.Errorf("the hand-scored game went from %s to %s", before.Model, tapped.Model)
	}
}

func TestTheFeedGivesHandsThatTheModelLacks(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	api.Show(gameOn(1, "2025-10-01").Document())
	s := startServer(t, "serve", "--feed-url", api.URL, "--game", "1")
	u := s.follow("1", "").Await("two throws", afterTwoThrows)

	strangers := []string{"advise", "--json", "--runner", "101", "--pitcher", "210", "--catcher", "202", "--inning", "1", "--disengagements", "2"}
	left := decode[state.Advice](t, output(t, append(strangers, "--throws", "L", "--bats", "S")...))
	right := decode[state.Advice](t, output(t, append(strangers, "--throws", "R", "--bats", "S")...))
	if u.Situation.Throws != state.Left || u.Situation.Bats != state.Switch || u.Advice.Steal != left.Steal || u.Advice.Lead != left.Lead || left.Lead >= right.Lead {
		t.Errorf("live, %+v has %+v; a left-hander has %+v", u.Situation, u.Advice, left)
	}
}
