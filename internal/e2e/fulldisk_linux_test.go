package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
)

// limitFileSize makes the server's writes past a size fail, as on a full disk. Reads still work.
func limitFileSize(t *testing.T, s *program.Server, size uint64) {
	t.Helper()
	limit := unix.Rlimit{Cur: size, Max: unix.RLIM_INFINITY}
	must.Succeed(t, unix.Prlimit(s.PID(), unix.RLIMIT_FSIZE, &limit, nil))
}

func TestAFullDiskMakesAdviceStale(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	script := feedtest.NewScript(1).Outs(2).Single()
	api.Show(script.Document())
	dir := t.TempDir()
	s := program.Start(t, "serve", "--feed-url", api.URL, "--poll", "10ms", "--model", "paper", "--data-dir", dir, "--stale-after", "1h")
	client := s.Follow("1", "")
	client.AwaitSeq(4)
	log, err := os.Stat(filepath.Join(dir, "1.jsonl"))
	must.Succeed(t, err)

	// There is room for a part of the next entry.
	limitFileSize(t, s, uint64(log.Size())+100)
	api.Show(script.Throw(1).Document())
	client.AwaitStale("store")
	if got := s.Request("GET /readyz", ""); got.Status != http.StatusServiceUnavailable {
		t.Errorf("/readyz gives %d", got.Status)
	}
	if !strings.Contains(s.Get("/v1/games/1"), `"stale_reason":"store"`) || len(s.Log("1")) != 4 {
		t.Error("want the latest update marked as stale, and the log still served")
	}
	if metrics := s.Get("/metrics"); !strings.Contains(metrics, "\nleadoff_store_write_failures_total ") ||
		strings.Contains(metrics, "\nleadoff_store_write_failures_total 0\n") {
		t.Error("the failure was not counted")
	}

	limitFileSize(t, s, unix.RLIM_INFINITY)
	client.AwaitSeq(5)
	client.AwaitStale("")
	if client.CheckOrder() != 1 || s.Status("/readyz") != http.StatusOK {
		t.Error("want the same epoch, and the node ready again")
	}
}
