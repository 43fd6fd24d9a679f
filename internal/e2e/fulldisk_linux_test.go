package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"leadoff/internal/testkit/feedtest"
)

// limitFiles has writes past a size fail, as on a full disk, while reads go on.
func (s *server) limitFiles(size uint64) {
	s.t.Helper()
	limit := unix.Rlimit{Cur: size, Max: unix.RLIM_INFINITY}
	check(s.t, unix.Prlimit(s.process.Process.Pid, unix.RLIMIT_FSIZE, &limit, nil))
}

func TestAFullDiskTakesAdviceOffTheAir(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	script := feedtest.NewScript(1).Outs(2).Single()
	api.Show(script.Document())
	dir := t.TempDir()
	s := startServer(t, "serve", "--feed-url", api.URL, "--poll", "10ms", "--model", "paper", "--data-dir", dir, "--stale-after", "1h")
	client := s.follow("1", "")
	client.AwaitSeq(4)
	log, err := os.Stat(filepath.Join(dir, "1.jsonl"))
	check(t, err)

	// There is room for a part of the next entry.
	s.limitFiles(uint64(log.Size()) + 100)
	api.Show(script.Throw(1).Document())
	client.AwaitStale("store")
	if got := s.request("GET /readyz", ""); got.status != http.StatusServiceUnavailable {
		t.Errorf("/readyz gives %d", got.status)
	}
	if !strings.Contains(s.get("/v1/games/1"), `"stale_reason":"store"`) || len(s.log("1")) != 4 {
		t.Error("want the latest update marked as stale, and the log still served")
	}
	if metrics := s.get("/metrics"); !strings.Contains(metrics, "\nleadoff_store_write_failures_total ") ||
		strings.Contains(metrics, "\nleadoff_store_write_failures_total 0\n") {
		t.Error("the failure was not counted")
	}

	s.limitFiles(unix.RLIM_INFINITY)
	client.AwaitSeq(5)
	client.AwaitStale("")
	if client.CheckOrder() != 1 || s.get("/readyz") == "" {
		t.Error("want the same epoch, and the node ready again")
	}
}
