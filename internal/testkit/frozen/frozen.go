// Package frozen gives tests the examples in cmd/leadoff/testdata. Earlier
// releases wrote them. They never change, and every later release must load
// them without loss.
package frozen

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/redistest"
	"leadoff/state/store"
)

// The ids of the two made-up games in the folder v1.
const (
	// FollowedGame came from a feed, and has an overturned call.
	FollowedGame = "1"
	// ScoredGame was scored by hand, with every action that a tap could have.
	ScoredGame = "s-uphwvppvxp"
)

// Games lists both.
var Games = []string{FollowedGame, ScoredGame}

// Path returns the absolute path of an example, such as Path("v1", "1.jsonl").
func Path(folder, name string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", "..", "cmd", "leadoff", "testdata", folder, name)
}

// Text returns an example's content.
func Text(t *testing.T, folder, name string) string {
	t.Helper()
	return must.ReadFile(t, Path(folder, name))
}

// Lines returns an example's lines.
func Lines(t *testing.T, folder, name string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(Text(t, folder, name)), "\n")
}

// DataDir returns a temporary folder with copies of both games' logs, which a server may write in.
func DataDir(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	for _, game := range Games {
		name := game + ".jsonl"
		must.Succeed(t, os.WriteFile(filepath.Join(dir, name), []byte(Text(t, "v1", name)), 0o600))
	}
	return dir
}

// PutLog writes a game's log to Redis under the keys of format version 1.
func PutLog(t *testing.T, redis *redistest.Server, game, log string) {
	t.Helper()
	prefix := "leadoff:{" + game + "}:"
	for line := range strings.SplitSeq(strings.TrimSpace(log), "\n") {
		at := must.Decode[store.Position](t, line)
		redis.Do("XADD", prefix+"log", fmt.Sprint(at.Seq, "-0"), "update", line)
		redis.Do("HSET", prefix+"state", "version", 1, "epoch", at.Epoch, "seq", at.Seq, "update", line)
	}
	redis.Do("ZADD", "leadoff:games", 1, game)
}

// OnEachStore runs a test on disk and on Redis, each holding both games. It passes the flags that name the store.
func OnEachStore(t *testing.T, test func(t *testing.T, storeFlags ...string)) {
	t.Helper()
	t.Run("disk", func(t *testing.T) {
		t.Parallel()
		test(t, "--data-dir", DataDir(t))
	})
	t.Run("redis", func(t *testing.T) {
		t.Parallel()
		redis := redistest.Start(t)
		for _, game := range Games {
			PutLog(t, redis, game, Text(t, "v1", game+".jsonl"))
		}
		test(t, "--redis", redis.URL())
	})
}
