//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/redistest"
	"leadoff/state"
)

// testdata/v1 holds what format version 1 stored for one made-up game. Those
// files never change: every later release must open them whole.
func TestFormatVersion1StillOpens(t *testing.T) {
	t.Parallel()
	dir, _ := filepath.Abs(filepath.Join("testdata", "v1"))
	log, err := os.ReadFile(filepath.Join(dir, "1.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	redis, lines := redistest.Start(t), strings.Split(strings.TrimSpace(string(log)), "\n")
	for i, line := range lines {
		redis.Do("XADD", "leadoff:{1}:log", fmt.Sprint(i+1, "-0"), "update", line)
		redis.Do("HSET", "leadoff:{1}:state", "version", 1, "epoch", decode[struct{ Epoch string }](t, line).Epoch, "seq", i+1, "update", line)
	}
	redis.Do("ZADD", "leadoff:games", 1, "1")

	for _, store := range [][]string{{"--redis", redis.URL()}, {"--data-dir", filepath.Dir(writeFile(t, "1.jsonl", log))}} {
		if s := startServer(t, append([]string{"demo"}, store...)...); s.get("/v1/games/1/log") != string(log) || !strings.Contains(s.get("/v1/games"), lines[len(lines)-1]) {
			t.Errorf("%v does not serve the log as it was", store)
		}
	}
	for _, source := range [][]string{{"1", "--redis", redis.URL()}, {"1", "--data-dir", dir}, {filepath.Join(dir, "1.recording.gz")}} {
		if got := output(t, append([]string{"report", "--format", "jsonl"}, source...)...); !strings.Contains(got,
			`"corrections":1,"totals":{"player":null,"pickoff_throws":1,"step_offs":0,"pickoffs":0,"steals":1,"caught_stealing":0,"balks":0}`) {
			t.Errorf("from %v:\n%s", source, got)
		}
	}
	advice := decode[state.Advice](t, output(t, "advise", "--json", "--model", filepath.Join(dir, "model.json.gz"), "--runner", "Player 101"))
	if advice.Basis.Runner != state.OwnRecord || advice.LeadError == 0 {
		t.Errorf("the model gives %+v", advice)
	}
}
