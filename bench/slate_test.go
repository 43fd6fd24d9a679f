package bench

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/redistest"
)

const (
	slateGames   = 15
	slateClients = 1000
	// Each game has so many events, one a second and a half: about twelve times life.
	slateEvents = 40
)

// build returns the path of the program, freshly built.
func build(b *testing.B) string {
	return buildIn(b, "..")
}

func buildIn(b *testing.B, dir string) string {
	binary := filepath.Join(b.TempDir(), "leadoff")
	command := exec.Command("go", "build", "-o", binary, "./cmd/leadoff")
	command.Dir = dir
	must(command.Output())
	return binary
}

// buildRelease builds the program as it was at a commit.
func buildRelease(b *testing.B, commit string) string {
	dir := b.TempDir()
	archive := filepath.Join(b.TempDir(), "release.tar")
	must(exec.Command("git", "-C", "..", "archive", "--output", archive, commit).Output())
	must(exec.Command("tar", "-xf", archive, "-C", dir).Output())
	return buildIn(b, dir)
}

// lateInnings returns the last steps of the slate's games.
func lateInnings(b *testing.B) (games [][]feedtest.Document) {
	for _, path := range corpus.Glob(b, "statsapi/finals/7783*")[:slateGames] {
		steps := feedtest.Reveal(b, path)
		games = append(games, steps[len(steps)-slateEvents-20:])
	}
	return games
}

// BenchmarkSlateAgainstFirstRelease runs the two programs in turn, on patches and on
// disk. It compares each figure's median over the rounds.
func BenchmarkSlateAgainstFirstRelease(b *testing.B) {
	const rounds = 3
	binaries := []string{buildRelease(b, "e89da86"), build(b)}
	games := lateInnings(b)
	for b.Loop() {
		var p50, p99 [2][rounds]float64
		for round := range rounds {
			for i, binary := range binaries {
				p50[i][round], p99[i][round] = slate(b, binary, games, false, true)
			}
		}
		for name, times := range map[string][2][rounds]float64{"p50": p50, "p99": p99} {
			b.Logf("%s in ms: the first release %.2f, and now %.2f", name, times[0], times[1])
			first := slices.Sorted(slices.Values(times[0][:]))[rounds/2]
			now := slices.Sorted(slices.Values(times[1][:]))[rounds/2]
			b.ReportMetric(now/first, name+"-now/first")
			if now > first {
				b.Errorf("%s is worse than the first release's", name)
			}
		}
	}
}

// BenchmarkSlate runs the built leadoff serve on 15 real games in their late
// innings, and times each update from its answer's arrival to a client's read.
func BenchmarkSlate(b *testing.B) {
	binary := build(b)
	games := lateInnings(b)
	for _, answers := range []string{"patches", "documents"} {
		for _, kind := range []string{"disk", "redis"} {
			b.Run(answers+"/"+kind, func(b *testing.B) {
				for b.Loop() {
					p50, p99 := slate(b, binary, games, kind == "redis", answers == "patches")
					b.ReportMetric(p50, "p50-ms")
					b.ReportMetric(p99, "p99-ms")
				}
			})
		}
	}
}

func slate(b *testing.B, binary string, games [][]feedtest.Document, onRedis, patches bool) (p50, p99 float64) {
	b.Helper()
	api, address := feedtest.NewServer(b), redistest.Address(redistest.FreePort(b))
	if !patches {
		api.Override(func(_ http.ResponseWriter, r *http.Request) bool {
			r.URL.Path, r.URL.RawQuery = strings.TrimSuffix(r.URL.Path, "/diffPatch"), ""
			return false
		})
	}
	for _, steps := range games {
		api.Show(steps[0])
	}
	args := []string{"serve", "--listen", address, "--feed-url", api.URL, "--push-url", api.PushURL, "--data-dir", b.TempDir()}
	if onRedis {
		args = append(args, "--redis", redistest.Start(b, "appendonly yes").URL())
	}
	server := exec.Command(binary, args...)
	check(server.Start())
	defer func() { check(errors.Join(server.Process.Signal(os.Interrupt), server.Wait())) }()
	eventually.True(b, "every game to be followed", func() bool { return api.Subscribers() == slateGames })
	time.Sleep(20 * time.Second) // a start in mid-game solves every book at once

	var timing atomic.Bool
	latencies := make([][]time.Duration, slateClients)
	url := func(i int) string { return fmt.Sprintf("ws://%s/v1/games/%d/ws", address, games[i%slateGames][0].Pk) }
	clients := gather(slateClients, url, "", func(i int, message []byte) {
		if _, rest, isUpdate := bytes.Cut(message, []byte(`"time":"`)); isUpdate && timing.Load() {
			stamp, _, _ := bytes.Cut(rest, []byte(`"`))
			latencies[i] = append(latencies[i], time.Since(must(time.Parse(time.RFC3339Nano, string(stamp)))))
		}
	})
	for event := 1; event <= slateEvents; event++ {
		timing.Store(event > 1)
		for _, steps := range games {
			api.Show(steps[event])
			time.Sleep(100 * time.Millisecond)
		}
	}
	clients.disperse()
	return percentiles(latencies)
}
