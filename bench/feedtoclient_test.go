package bench

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/redistest"
	"leadoff/internal/testkit/webhooktest"
)

const (
	liveGames   = 15
	liveClients = 1000
	// Each game has so many events, one a second and a half: about twelve times a real game's pace.
	eventsPerGame = 40
)

// lateInnings returns the last steps of each game.
func lateInnings(b *testing.B) (games [][]feedtest.Document) {
	for _, path := range corpus.Glob(b, "statsapi/finals/7783*")[:liveGames] {
		steps := feedtest.Reveal(b, path)
		games = append(games, steps[len(steps)-eventsPerGame-20:])
	}
	return games
}

// setup is one way to run leadoff serve.
type setup struct {
	binary           string
	onRedis, patches bool
	flags            []string
}

// BenchmarkFeedToClientAgainstRelease runs this program and the latest release's in turn, on patches and on disk.
func BenchmarkFeedToClientAgainstRelease(b *testing.B) {
	release := compile(b, latestRelease(b), "build", "./cmd/leadoff")
	compareFeedToClient(b, "release", setup{binary: build(b), patches: true}, setup{binary: release, patches: true})
}

// BenchmarkFeedToClientWithDeadWebhook runs the program with an endpoint that never responds, and with no webhook.
func BenchmarkFeedToClientWithDeadWebhook(b *testing.B) {
	endpoint := webhooktest.Start(b, webhooktest.Hang)
	without := setup{binary: build(b), patches: true}
	with := without
	// With this age the games' earlier cues are owed too, so a post is waiting all the time.
	with.flags = []string{"--webhook", endpoint.URL, "--webhook-max-age", "1h"}
	compareFeedToClient(b, "no-webhook", with, without)

	posts := len(endpoint.Posts())
	b.ReportMetric(float64(posts), "hung-posts")
	if posts < *rounds {
		b.Error("the endpoint was not posted to in every round")
	}
}

func compareFeedToClient(b *testing.B, baselineName string, ours, baseline setup) {
	b.Helper()
	setups := []setup{ours, baseline}
	games := lateInnings(b)
	for b.Loop() {
		var p50s, p99s [2][]float64
		for round := range *rounds {
			// Each goes first in turn, so that neither gains from its place.
			for _, i := range []int{round % 2, 1 - round%2} {
				p50, p99 := timeFeedToClient(b, setups[i], games)
				p50s[i] = append(p50s[i], p50)
				p99s[i] = append(p99s[i], p99)
			}
		}
		for name, times := range map[string][2][]float64{"p50": p50s, "p99": p99s} {
			b.Logf("%s in ms by round: %.2f, and %s %.2f", name, times[0], baselineName, times[1])
			reportRatio(b, name+"-ratio-to-"+baselineName, medianRatio(times[0], times[1]), clearRegression)
		}
	}
}

// BenchmarkFeedToClient runs the built leadoff serve on 15 real games in their late
// innings, and times each update from its response's arrival to a client's read.
func BenchmarkFeedToClient(b *testing.B) {
	binary := build(b)
	games := lateInnings(b)
	for _, responses := range []string{"patches", "documents"} {
		for _, kind := range []string{"disk", "redis"} {
			b.Run(responses+"/"+kind, func(b *testing.B) {
				for b.Loop() {
					p50, p99 := timeFeedToClient(b, setup{binary: binary, onRedis: kind == "redis", patches: responses == "patches"}, games)
					b.ReportMetric(p50, "p50-ms")
					b.ReportMetric(p99, "p99-ms")
				}
			})
		}
	}
}

func timeFeedToClient(b *testing.B, s setup, games [][]feedtest.Document) (p50, p99 float64) {
	b.Helper()
	api, address := feedtest.NewServer(b), redistest.Address(redistest.FreePort(b))
	if !s.patches {
		api.Override(func(_ http.ResponseWriter, r *http.Request) bool {
			r.URL.Path, r.URL.RawQuery = strings.TrimSuffix(r.URL.Path, "/diffPatch"), ""
			return false
		})
	}
	for _, steps := range games {
		api.Show(steps[0])
	}
	args := []string{"serve", "--listen", address, "--feed-url", api.URL, "--push-url", api.PushURL, "--data-dir", b.TempDir()}
	if s.onRedis {
		args = append(args, "--redis", redistest.Start(b, "appendonly yes").URL())
	}
	server := exec.Command(s.binary, append(args, s.flags...)...)
	check(server.Start())
	defer func() { check(errors.Join(server.Process.Signal(os.Interrupt), server.Wait())) }()
	eventually.True(b, "every game to be followed", func() bool { return api.Subscribers() == liveGames })
	time.Sleep(20 * time.Second) // a start in mid-game solves every book at once

	var timing atomic.Bool
	latencies := make([][]time.Duration, liveClients)
	url := func(i int) string { return fmt.Sprintf("ws://%s/v1/games/%d/ws", address, games[i%liveGames][0].Pk) }
	clients := connectClients(liveClients, url, "", func(i int, message []byte) {
		if _, rest, isUpdate := bytes.Cut(message, []byte(`"time":"`)); isUpdate && timing.Load() {
			stamp, _, _ := bytes.Cut(rest, []byte(`"`))
			latencies[i] = append(latencies[i], time.Since(must(time.Parse(time.RFC3339Nano, string(stamp)))))
		}
	})
	for event := 1; event <= eventsPerGame; event++ {
		timing.Store(event > 1)
		for _, steps := range games {
			api.Show(steps[event])
			time.Sleep(100 * time.Millisecond)
		}
	}
	clients.close()
	return percentiles(latencies)
}
