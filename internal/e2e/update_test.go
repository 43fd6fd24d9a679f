//go:build unix

package e2e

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
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// gameOn returns a made-up game between players whom the shipped model does not know.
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

// modelThrough returns the date of a model file's last game.
func modelThrough(t *testing.T, path string) string {
	t.Helper()
	model, err := policy.Load(path)
	must.Succeed(t, err)
	return model.Through()
}

func TestUpdateCountsAGameOnceAndAFailureLeavesTheFileUnchanged(t *testing.T) {
	t.Parallel()
	model := filepath.Join(t.TempDir(), "model.json.gz")
	game := must.TempFile(t, "game.json", finished(gameOn(1, "2025-10-01")).JSON())
	if printed := program.Output(t, "update", "default", game, game, "--out", model); !strings.Contains(printed, "Games added: 1. The last game is dated 2025-10-01") {
		t.Errorf("update prints %s", printed)
	}
	advice := must.Decode[state.Advice](t, program.Output(t, "advise", "--json", "--model", model, "--runner", "Player 101", "--pitcher", "210"))
	if advice.Basis.Runner != state.OwnRecord || advice.Basis.Pitcher != state.OwnRecord {
		t.Errorf("the advice is based on %+v", advice.Basis)
	}

	once := must.ReadFile(t, model)
	program.Output(t, "update", model, game)
	if must.ReadFile(t, model) != once {
		t.Error("a game that the model already had changed the file")
	}
	later := must.TempFile(t, "later.json", finished(gameOn(2, "2025-10-02")).JSON())
	if _, _, status := program.Run(t, "update", model, later, must.TempFile(t, "cut.json", []byte(`{"gamePk":`))); status == 0 || must.ReadFile(t, model) != once {
		t.Error("a failed update touched the old model")
	}
	if left, _ := os.ReadDir(filepath.Dir(model)); len(left) != 1 {
		t.Errorf("update left files behind: %v", left)
	}
}

func TestUpdateReadsWhatServeRecorded(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	recordings := t.TempDir()
	script := gameOn(1, "2025-10-01")
	api.Show(script.Document())
	s := program.Start(t, "serve", "--feed-url", api.URL, "--poll", "10ms", "--game", "1", "--record", recordings)
	client := s.Follow("1", "")
	client.Await("two throws", afterTwoThrows)
	final := api.Show(finished(script))
	client.Await("the end", func(u store.Update) bool { return u.Status == state.Final })
	eventually.True(t, "the follower to finish", func() bool { return !s.IsLeader("1") })

	var models []string
	for _, source := range [][]string{{must.TempFile(t, "game.json", final.JSON())}, {recordings}, {"--record", recordings}} {
		path := filepath.Join(t.TempDir(), "model.json")
		program.Output(t, append([]string{"update", "default", "--out", path}, source...)...)
		models = append(models, must.ReadFile(t, path))
	}
	if models[1] != models[0] || models[2] != models[0] || !strings.Contains(models[0], "Player 210") {
		t.Error("the recording gives another model than the game's document")
	}
}

func TestUpdateFetchesFromTheModelsLastDate(t *testing.T) {
	t.Parallel()
	daysAgo := func(days int) string { return time.Now().UTC().AddDate(0, 0, -days).Format(time.DateOnly) }
	model := filepath.Join(t.TempDir(), "model.json")
	program.Output(t, "update", model, "--create", must.TempFile(t, "game.json", finished(gameOn(1, daysAgo(3))).JSON()))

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
	if _, stderr, status := program.Run(t, update...); status == 0 || !strings.Contains(stderr, "game 3") || modelThrough(t, model) != daysAgo(3) {
		t.Errorf("with a game missing: exit %d, %s", status, stderr)
	}
	broken.Store(false)
	stdout, stderr, status := program.Run(t, update...)
	if status != 0 || !strings.Contains(stdout, "Games added: 2.") || modelThrough(t, model) != daysAgo(1) || !strings.Contains(stderr, "Skipped an export") {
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
	program.Output(t, "update", model, "--create")
	created, err := os.Stat(model)
	must.Succeed(t, err)
	program.Output(t, "update", model, "--create")
	if again, _ := os.Stat(model); !os.SameFile(created, again) {
		t.Error("the file was written again")
	}
	if program.Output(t, "table", "--model", model) != program.Output(t, "table") {
		t.Error("the new file is not the shipped model")
	}
}

func TestServeLoadsANewModelForGamesThatHaveNotBegun(t *testing.T) {
	t.Parallel()
	model := filepath.Join(t.TempDir(), "model.json.gz")
	program.Output(t, "update", model, "--create")
	api := feedtest.NewServer(t)
	begun := gameOn(1, "2025-10-02")
	api.Show(begun.Document())
	api.Show(feedtest.NewScript(2).Document().With("S"))
	s := program.Start(t, "serve", "--feed-url", api.URL, "--poll", "20ms", "--game", "1", "--game", "2", "--model", model)
	first := s.Follow("1", "")
	second := s.Follow("2", "")
	before := first.Await("two throws", afterTwoThrows)
	second.AwaitSeq(1)
	scored := must.Decode[store.Update](t, s.Send("POST /v1/games", `{"away":"Owls","home":"Hens"}`))

	// A file that cannot be read changes nothing.
	must.Succeed(t, os.WriteFile(model, []byte("{"), 0o600))
	eventually.True(t, "an error in the log", func() bool { return strings.Contains(s.Printed(), "cannot read the changed model") })
	program.Output(t, "update", "default", must.TempFile(t, "game.json", finished(gameOn(3, "2025-10-01")).JSON()), "--out", model)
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
		if curves := must.Decode[[]policy.Curve](t, s.Get("/v1/games/"+game+"/curves")); len(curves) != 3 {
			t.Errorf("game %s has %d curves", game, len(curves))
		}
	}
	if tapped := must.Decode[store.Update](t, s.Send("POST /v1/games/"+scored.Game+"/taps", `{"action":"ball"}`)); tapped.Model != before.Model {
		t.Errorf("the hand-scored game went from %s to %s", before.Model, tapped.Model)
	}
}

func TestTheFeedGivesHandsThatTheModelLacks(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	api.Show(gameOn(1, "2025-10-01").Document())
	s := program.Start(t, "serve", "--feed-url", api.URL, "--game", "1")
	u := s.Follow("1", "").Await("two throws", afterTwoThrows)

	unknownPlayers := []string{"advise", "--json", "--runner", "101", "--pitcher", "210", "--catcher", "202", "--inning", "1", "--disengagements", "2"}
	left := must.Decode[state.Advice](t, program.Output(t, append(unknownPlayers, "--throws", "L", "--bats", "S")...))
	right := must.Decode[state.Advice](t, program.Output(t, append(unknownPlayers, "--throws", "R", "--bats", "S")...))
	if u.Situation.Throws != state.Left || u.Situation.Bats != state.Switch || u.Advice.Steal != left.Steal || u.Advice.Lead != left.Lead || left.Lead >= right.Lead {
		t.Errorf("live, %+v has %+v; a left-hander has %+v", u.Situation, u.Advice, left)
	}
}
