//go:build unix

package main

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/redistest"
	"leadoff/state/store"
)

// testdata/v1 holds what format version 1 stored for two made-up games. Those
// files never change: every later release must open them whole.
const (
	// followedGame came from a feed, and has an overturned call.
	followedGame = "1"
	// scoredGame was scored by hand, with every action that a tap could have.
	scoredGame = "s-uphwvppvxp"
)

var frozenGames = []string{followedGame, scoredGame}

func testdataPath(t *testing.T, version, name string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("testdata", version, name))
	check(t, err)
	return path
}

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

func frozenPath(t *testing.T, name string) string {
	t.Helper()
	return testdataPath(t, "v1", name)
}

func frozenText(t *testing.T, name string) string {
	t.Helper()
	return readText(t, frozenPath(t, name))
}

func frozenLines(t *testing.T, name string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(frozenText(t, name)), "\n")
}

// frozenDataDir returns a folder with copies of the frozen logs, for a server to write in.
func frozenDataDir(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, game := range frozenGames {
		name := game + ".jsonl"
		check(t, os.WriteFile(filepath.Join(dir, name), []byte(frozenText(t, name)), 0o600))
	}
	return dir
}

// frozenRedis returns the URL of a Redis with the frozen logs, under the keys of version 1.
func frozenRedis(t *testing.T) string {
	t.Helper()
	redis := redistest.Start(t)
	for _, game := range frozenGames {
		putLog(t, redis, game, frozenText(t, game+".jsonl"))
	}
	return redis.URL()
}

func putLog(t *testing.T, redis *redistest.Server, game, log string) {
	t.Helper()
	prefix := "leadoff:{" + game + "}:"
	for line := range strings.SplitSeq(strings.TrimSpace(log), "\n") {
		at := decode[store.Position](t, line)
		redis.Do("XADD", prefix+"log", fmt.Sprint(at.Seq, "-0"), "update", line)
		redis.Do("HSET", prefix+"state", "version", 1, "epoch", at.Epoch, "seq", at.Seq, "update", line)
	}
	redis.Do("ZADD", "leadoff:games", 1, game)
}

// onFrozenStores runs a test on disk and on Redis, with the flags that name the store.
func onFrozenStores(t *testing.T, test func(t *testing.T, storeFlags ...string)) {
	t.Helper()
	t.Run("disk", func(t *testing.T) {
		t.Parallel()
		test(t, "--data-dir", frozenDataDir(t))
	})
	t.Run("redis", func(t *testing.T) {
		t.Parallel()
		test(t, "--redis", frozenRedis(t))
	})
}

func TestVersion1LogsAreServedAsTheyWere(t *testing.T) {
	t.Parallel()
	onFrozenStores(t, func(t *testing.T, storeFlags ...string) {
		s := startServer(t, append([]string{"demo"}, storeFlags...)...)
		for _, game := range frozenGames {
			if s.get("/v1/games/"+game+"/log") != frozenText(t, game+".jsonl") {
				t.Errorf("the log of game %s has changed", game)
			}
			lines := frozenLines(t, game+".jsonl")
			last := lines[len(lines)-1]
			if game == scoredGame {
				// Its scorer left it in the middle of an inning.
				last = strings.TrimSuffix(last, "}") + `,"stale":true,"stale_reason":"scorer"}`
			}
			if !strings.Contains(s.get("/v1/games"), last) {
				t.Errorf("the list lacks the last update of game %s", game)
			}
		}
	})
}

func TestVersion1ReportsStillSayAllThatTheyDid(t *testing.T) {
	t.Parallel()
	onFrozenStores(t, func(t *testing.T, storeFlags ...string) {
		for _, game := range frozenGames {
			report := output(t, append([]string{"report", game, "--format", "jsonl"}, storeFlags...)...)
			got := linesByType(t, report)
			for lineType, want := range linesByType(t, frozenText(t, game+".report.jsonl")) {
				if place := firstDifference(got[lineType], want); place != "" {
					t.Errorf("game %s: the report differs at %s%s", game, lineType, place)
				}
			}
		}
	})
}

// linesByType decodes JSON Lines, and groups them so that a new type of line shifts no other.
func linesByType(t *testing.T, text string) map[string][]any {
	t.Helper()
	groups := map[string][]any{}
	for line := range strings.Lines(text) {
		lineType := decode[struct{ Type string }](t, line).Type
		groups[lineType] = append(groups[lineType], decode[any](t, line))
	}
	return groups
}

// firstDifference describes a place where one decoded JSON value does not say
// what another does, or returns "". An object may have gained fields.
func firstDifference(got, want any) string {
	switch want := want.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for key := range want {
			value, present := object[key]
			if !present {
				return fmt.Sprintf(".%s: it is missing", key)
			}
			if place := firstDifference(value, want[key]); place != "" {
				return "." + key + place
			}
		}
	case []any:
		array, _ := got.([]any)
		if len(array) != len(want) {
			return fmt.Sprintf(": it has %d elements, want %d", len(array), len(want))
		}
		for i := range want {
			if place := firstDifference(array[i], want[i]); place != "" {
				return fmt.Sprintf("[%d]%s", i, place)
			}
		}
	default:
		if got != want {
			return fmt.Sprintf(": it is %v, want %v", got, want)
		}
	}
	return ""
}

func TestVersion1RecordingStillOpens(t *testing.T) {
	t.Parallel()
	const want = `"corrections":1,"totals":{"player":null,"pickoff_throws":1,"step_offs":0,"pickoffs":0,"steals":1,"caught_stealing":0,"balks":0,`
	report := output(t, "report", frozenPath(t, "1.recording.gz"), "--format", "jsonl")
	if !strings.Contains(report, want) {
		t.Errorf("the report is\n%s", report)
	}
}

// scoreboard is where an update leaves the game, without the advice, which depends on the model.
func scoreboard(u store.Update) string {
	s := u.Situation
	if s == nil {
		return fmt.Sprintf("%s, %v", u.Status, u.Score)
	}
	people := []string{s.First.Name, s.Second.Name, s.Third.Name, s.Batter.Name, s.Pitcher.Name, s.Catcher.Name}
	return fmt.Sprintf("%s, %v, %s %d, %d out, %d-%d, %d disengagements, %q",
		u.Status, u.Score, s.Half, s.Inning, s.Outs, s.Balls, s.Strikes, s.Disengagements, people)
}

func TestVersion1TapsStillScoreTheSameGame(t *testing.T) {
	t.Parallel()
	s := startServer(t, "demo")
	log := frozenLines(t, scoredGame+".jsonl")

	// The first line starts the game, and each of the others is a tap.
	request := "POST /v1/games"
	for i, body := range frozenLines(t, scoredGame+".taps.jsonl") {
		answer := s.request(request, body)
		if answer.status >= http.StatusBadRequest {
			t.Fatalf("%s: %d %s", body, answer.status, answer.body)
		}
		got := decode[store.Update](t, answer.body)
		want := decode[store.Update](t, log[i])
		if scoreboard(got) != scoreboard(want) || !slices.Equal(got.Retracts, want.Retracts) {
			t.Fatalf("%s gives\n%s\nwant\n%s", body, answer.body, log[i])
		}
		request = "POST /v1/games/" + got.Game + "/taps"
	}
}

// A scored game has no feed, so its log alone must be enough to take back every play.
func TestVersion1ScoredGameCanStillBeUndone(t *testing.T) {
	t.Parallel()
	log, err := store.ReadFile(frozenPath(t, scoredGame+".jsonl"))
	check(t, err)
	plays := slices.DeleteFunc(store.Standing(log), func(u *store.Update) bool { return u.Play == nil })

	onFrozenStores(t, func(t *testing.T, storeFlags ...string) {
		s := startServer(t, append([]string{"demo"}, storeFlags...)...)
		for _, want := range slices.Backward(plays[:len(plays)-1]) {
			answer := s.request("POST /v1/games/"+scoredGame+"/taps", `{"action":"undo"}`)
			if got := decode[store.Update](t, answer.body); scoreboard(got) != scoreboard(*want) {
				t.Fatalf("undoing gives\n%s\nwant\n%s", answer.body, scoreboard(*want))
			}
		}
	})
}
