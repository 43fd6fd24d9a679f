package bench

import (
	"bytes"
	"flag"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/policy"
	"leadoff/state/store"
)

const (
	viewers = 10_000
	// messages is enough to fill a stalled client's buffers.
	messages = 120
	// usualAboveBareLoop is about what Leadoff's times are, as a ratio to the bare loop's.
	usualAboveBareLoop = 1.15
)

var (
	rounds        = flag.Int("rounds", 5, "how many times a comparison runs each server in turn")
	profileToFile = flag.String("fanoutprofile", "", "write a CPU profile of Leadoff's server during BenchmarkFanOut to this file")
)

type result struct {
	p50, p99  float64 // milliseconds from publishing to a client's read
	perClient memory
}

// BenchmarkFanOut sends the same updates to 10,000 clients of one game through
// each server in turn. It reports medians over the rounds, and logs their spread.
func BenchmarkFanOut(b *testing.B) {
	servers := map[string]server{
		"leadoff":    leadoffServer,
		"bare-loop":  {os.Args[0], "bare-loop"},
		"centrifuge": {os.Args[0], "centrifuge"},
		"release":    {compile(b, filepath.Join(latestRelease(b), "bench"), "test", "-c"), "leadoff"},
	}
	run := func(b *testing.B, stalled bool, names ...string) results {
		all := results{}
		for b.Loop() {
			for range *rounds {
				for _, name := range names {
					all[name] = append(all[name], fanOut(b, servers[name], stalled))
				}
				// The next round goes the other way, so that no server gains from its place.
				slices.Reverse(names)
			}
		}
		return all
	}

	b.Run("all reading", func(b *testing.B) {
		all := run(b, false, "bare-loop", "leadoff", "release", "centrifuge")
		all.compare(b, "bare-loop", usualAboveBareLoop*clearRegression, "p50-ms", "p99-ms")
		all.compare(b, "release", clearRegression, "p50-ms", "p99-ms", "live-KiB")
		all.compare(b, "centrifuge", 1, "p99-ms", "live-KiB", "resident-KiB")
	})
	// The bare loop would wait for the stalled client for ever.
	b.Run("one stalled", func(b *testing.B) {
		run(b, true, "leadoff", "centrifuge").compare(b, "centrifuge", 1, "p99-ms", "live-KiB")
	})
}

// results has each server's rounds, in order.
type results map[string][]result

// figures are what a result can be compared by.
var figures = map[string]func(result) float64{
	"p50-ms":       func(r result) float64 { return r.p50 },
	"p99-ms":       func(r result) float64 { return r.p99 },
	"live-KiB":     func(r result) float64 { return r.perClient.Live / 1024 },
	"resident-KiB": func(r result) float64 { return r.perClient.Resident / 1024 },
}

// compare fails if any of Leadoff's figures is above limit times a peer's.
func (all results) compare(b *testing.B, peer string, limit float64, units ...string) {
	b.Helper()
	for _, unit := range units {
		var ours, theirs []float64
		for round := range all[peer] {
			ours = append(ours, figures[unit](all["leadoff"][round]))
			theirs = append(theirs, figures[unit](all[peer][round]))
		}
		b.Logf("%s by round: leadoff %.1f, %s %.1f", unit, ours, peer, theirs)
		b.ReportMetric(median(ours), "leadoff-"+unit)
		b.ReportMetric(median(theirs), peer+"-"+unit)
		reportRatio(b, "ratio-to-"+peer+"-"+unit, medianRatio(ours, theirs), limit)
	}
}

// typicalUpdate is a real one, with advice and a steal call.
var typicalUpdate = sync.OnceValue(func() store.Update {
	frames := logtest.Frames(feedtest.NewScript(1).Single().Throw(1).Document().JSON())
	log := must(journal.New(must(modelfile.Open("default")), policy.Auto).Replay(frames))
	return log[len(log)-1].Update
})

func fanOut(b *testing.B, s server, stalled bool) result {
	b.Helper()
	server := s.start(b, b.TempDir())
	defer server.stop()

	var sent atomic.Pointer[time.Time]
	publish := func(seq int64) {
		u := typicalUpdate()
		u.Game = "g"
		u.Position = store.Position{Epoch: "e", Seq: seq}
		u.Time = time.Now()
		text := must(store.NewEntry(u)).JSON
		sent.Store(new(time.Now()))
		response, err := http.Post("http://"+server.address+"/publish", "application/json", bytes.NewReader(text))
		check(err)
		check(response.Body.Close())
	}
	publish(1)
	idle := server.memory()

	url := "ws://" + server.address + "/v1/games/g/ws"
	hello := ""
	if s.kind == "centrifuge" {
		hello = `{"id":1,"connect":{}}`
	}
	if stalled {
		defer join(url, hello, 4096).Close()
	}
	var pending sync.WaitGroup
	latencies := make([][]time.Duration, viewers)
	clients := connectClients(viewers, func(int) string { return url }, hello, func(i int, message []byte) {
		if len(message) > 1000 { // an update, not a heartbeat
			latencies[i] = append(latencies[i], time.Since(*sent.Load()))
			pending.Done()
		}
	})

	var profiling sync.WaitGroup
	if s == leadoffServer && *profileToFile != "" {
		profiling.Go(func() {
			profile := server.get("/profile?seconds=10")
			check(os.WriteFile(*profileToFile, profile, 0o600))
		})
	}
	for seq := range int64(messages) {
		time.Sleep(30 * time.Millisecond)
		pending.Add(viewers)
		publish(seq + 2)
		pending.Wait()
	}
	profiling.Wait()

	busy := server.memory()
	clients.close()
	r := result{perClient: memory{(busy.Live - idle.Live) / viewers, (busy.Resident - idle.Resident) / viewers}}
	r.p50, r.p99 = percentiles(latencies)
	return r
}
