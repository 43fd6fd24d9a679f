package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/pprof"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/centrifugal/centrifuge"

	"leadoff/internal/testkit/eventually"
	"leadoff/internal/testkit/redistest"
	"leadoff/policy"
	"leadoff/push"
	"leadoff/state/store"
)

// The test binary runs again as each server, so that its memory is its own.
const serverVariable = "BENCH_SERVER"

func TestMain(m *testing.M) {
	if kind := os.Getenv(serverVariable); kind != "" {
		serve(kind, os.Args[1], os.Args[2])
	}
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

// memory is a server's, after a collection.
type memory struct{ Live, Resident float64 }

// process is a server that is running.
type process struct {
	address string
	stop    func()
}

// server says which test binary to run, and as which of its broadcasters.
type server struct{ binary, kind string }

var leadoffServer = server{os.Args[0], "leadoff"}

// start takes a folder for the server to keep logs in.
func (s server) start(b *testing.B, dir string) process {
	b.Helper()
	address := redistest.Address(redistest.FreePort(b))
	command := exec.Command(s.binary, address, dir)
	command.Env = append(os.Environ(), serverVariable+"="+s.kind)
	command.Stderr = os.Stderr
	stdin := must(command.StdinPipe())
	check(command.Start())

	p := process{address: address, stop: func() { check(errors.Join(stdin.Close(), command.Wait())) }}
	eventually.True(b, "the server", func() bool { return p.memory().Live > 0 })
	return p
}

func (p process) get(path string) []byte {
	response, err := http.Get("http://" + p.address + path)
	check(err)
	defer response.Body.Close()
	return must(io.ReadAll(response.Body))
}

// memory is zero until the server responds.
func (p process) memory() (m memory) {
	if response, err := http.Get("http://" + p.address + "/memory"); err == nil {
		check(errors.Join(json.NewDecoder(response.Body).Decode(&m), response.Body.Close()))
	}
	return m
}

// broadcaster serves websockets, and sends each update to them all.
type broadcaster struct {
	http.Handler
	publish func(update []byte)
}

var broadcasters = map[string]func(dir string) broadcaster{
	"leadoff":    newLeadoff,
	"centrifuge": newCentrifuge,
	"bare-loop":  newBareLoop,
}

// serve handles /v1/, /publish, /memory and /profile until its standard input closes.
func serve(kind, address, dir string) {
	tcp := must(net.Listen("tcp", address)).(*net.TCPListener)
	var listener net.Listener = tcp
	if kind != "centrifuge" {
		listener = push.Listener(tcp)
	}
	server := broadcasters[kind](dir)

	routes := http.NewServeMux()
	routes.Handle("/v1/", server)
	routes.HandleFunc("/publish", func(_ http.ResponseWriter, r *http.Request) { server.publish(must(io.ReadAll(r.Body))) })
	routes.HandleFunc("/memory", serveMemory)
	routes.HandleFunc("/profile", pprof.Profile)
	go func() { check(http.Serve(listener, routes)) }()
	must(io.Copy(io.Discard, os.Stdin))
	os.Exit(0)
}

func serveMemory(w http.ResponseWriter, _ *http.Request) {
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	var size, pages int
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		must(fmt.Sscan(string(statm), &size, &pages))
	}
	check(json.NewEncoder(w).Encode(memory{
		Live:     float64(stats.HeapAlloc + stats.StackInuse),
		Resident: float64(pages * os.Getpagesize()),
	}))
}

// newLeadoff is the real server on a disk store, so each update is synced to disk first.
func newLeadoff(dir string) broadcaster {
	ctx := context.Background()
	logs := must(store.OpenDisk(dir))
	server := push.New(push.Config{
		Store:      logs,
		Model:      must(policy.Load("default")),
		Logger:     slog.New(slog.DiscardHandler),
		StaleAfter: time.Hour,
	})
	go server.Run(ctx)

	publish := func(update []byte) {
		entry := store.Entry{JSON: update}
		check(json.Unmarshal(update, &entry.Update))
		head := must(logs.Claim(ctx, "g", "bench", time.Now()))
		check(logs.Append(ctx, "g", "bench", head.Position, []store.Entry{entry}))
	}
	return broadcaster{Handler: server, publish: publish}
}

// newCentrifuge has the in-memory broker, history for recovery, and the
// buffer settings that Centrifuge offers for many connections.
func newCentrifuge(string) broadcaster {
	node := must(centrifuge.New(centrifuge.Config{}))
	node.OnConnecting(func(context.Context, centrifuge.ConnectEvent) (centrifuge.ConnectReply, error) {
		return centrifuge.ConnectReply{
			Credentials:   &centrifuge.Credentials{},
			Subscriptions: map[string]centrifuge.SubscribeOptions{"g": {EnableRecovery: true}},
		}, nil
	})
	node.OnConnect(func(*centrifuge.Client) {})
	check(node.Run())

	return broadcaster{
		Handler: centrifuge.NewWebsocketHandler(node, centrifuge.WebsocketConfig{ReadBufferSize: 128, UseWriteBufferPool: true}),
		publish: func(update []byte) { must(node.Publish("g", update, centrifuge.WithHistory(1000, time.Hour))) },
	}
}
