package bench

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"os/exec"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/redistest"
	"leadoff/policy"
	"leadoff/state/store"
)

const (
	viewers = 10_000
	// messages is enough to fill a stalled client's buffers.
	messages = 120
	rounds   = 3
)

type result struct {
	p50, p99  float64 // milliseconds from publishing to a client's read
	perClient memory
}

// BenchmarkFanOut sends the same updates to 10,000 clients of one game through
// each server in turn, and reports the medians of three rounds.
func BenchmarkFanOut(b *testing.B) {
	for name, stalled := range map[string]bool{"all reading": false, "one stalled": true} {
		b.Run(name, func(b *testing.B) {
			results := map[string][]result{}
			for b.Loop() {
				for range rounds {
					for _, kind := range []string{"leadoff", "centrifuge"} {
						results[kind] = append(results[kind], fanOut(b, kind, stalled))
					}
				}
			}
			compare := func(unit string, of func(result) float64) float64 {
				medians := map[string]float64{}
				for kind, list := range results {
					slices.SortFunc(list, func(x, y result) int { return cmp.Compare(of(x), of(y)) })
					medians[kind] = of(list[len(list)/2])
					b.ReportMetric(medians[kind], kind+"-"+unit)
				}
				b.ReportMetric(medians["leadoff"]/medians["centrifuge"], "ratio-"+unit)
				return medians["leadoff"] / medians["centrifuge"]
			}
			compare("p50-ms", func(r result) float64 { return r.p50 })
			compare("resident-KiB", func(r result) float64 { return r.perClient.Resident / 1024 })
			if max(compare("p99-ms", func(r result) float64 { return r.p99 }), compare("live-KiB", func(r result) float64 { return r.perClient.Live / 1024 })) > 1 {
				b.Errorf("Centrifuge is ahead: %+v", results)
			}
		})
	}
}

// typicalUpdate is a real one, with advice and a steal call.
var typicalUpdate = sync.OnceValue(func() store.Update {
	frames := logtest.Frames(feedtest.NewScript(1).Single().Throw(1).Document().JSON())
	log := must(journal.New(must(modelfile.Open("default")), policy.Auto).Replay(frames))
	return log[len(log)-1].Update
})

func fanOut(b *testing.B, kind string, stalled bool) result {
	b.Helper()
	address := redistest.Address(redistest.FreePort(b))
	server := exec.Command(os.Args[0], address, b.TempDir())
	server.Env, server.Stderr = append(os.Environ(), serverVariable+"="+kind), os.Stderr
	stdin := must(server.StdinPipe())
	check(server.Start())
	defer func() { check(errors.Join(stdin.Close(), server.Wait())) }()

	measure := func() (m memory) {
		if response, err := http.Get("http://" + address + "/memory"); err == nil {
			check(errors.Join(json.NewDecoder(response.Body).Decode(&m), response.Body.Close()))
		}
		return m
	}
	var sent atomic.Pointer[time.Time]
	publish := func(seq int64) {
		u := typicalUpdate()
		u.Game, u.Position, u.Time = "g", store.Position{Epoch: "e", Seq: seq}, time.Now()
		text := must(store.NewEntry(u)).JSON
		sent.Store(new(time.Now()))
		response, err := http.Post("http://"+address+"/publish", "application/json", bytes.NewReader(text))
		check(err)
		check(response.Body.Close())
	}
	eventually.True(b, "the server", func() bool { return measure().Live > 0 })
	publish(1)
	idle := measure()

	url, hello := "ws://"+address+"/v1/games/g/ws", map[string]string{"centrifuge": `{"id":1,"connect":{}}`}[kind]
	if stalled {
		defer join(url, hello, 4096).Close()
	}
	var pending sync.WaitGroup
	latencies := make([][]time.Duration, viewers)
	clients := gather(viewers, func(int) string { return url }, hello, func(i int, message []byte) {
		if len(message) > 1000 { // an update, not a heartbeat
			latencies[i] = append(latencies[i], time.Since(*sent.Load()))
			pending.Done()
		}
	})
	for seq := range int64(messages) {
		time.Sleep(30 * time.Millisecond)
		pending.Add(viewers)
		publish(seq + 2)
		pending.Wait()
	}
	busy := measure()
	clients.disperse()
	r := result{perClient: memory{(busy.Live - idle.Live) / viewers, (busy.Resident - idle.Resident) / viewers}}
	r.p50, r.p99 = percentiles(latencies)
	return r
}
