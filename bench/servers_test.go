package bench

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/centrifugal/centrifuge"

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

// serve answers /ws, /publish and /memory until its standard input closes.
func serve(kind, address, dir string) {
	tcp := must(net.Listen("tcp", address)).(*net.TCPListener)
	var listener net.Listener = tcp
	sockets, publish := centrifugeServer, centrifugePublish
	if kind == "leadoff" {
		listener, sockets, publish = push.Listener(tcp), leadoffServer, leadoffPublish
	}
	routes := http.NewServeMux()
	routes.Handle("/v1/games/g/ws", sockets(dir))
	routes.HandleFunc("/publish", func(_ http.ResponseWriter, r *http.Request) { publish(must(io.ReadAll(r.Body))) })
	routes.HandleFunc("/memory", func(w http.ResponseWriter, _ *http.Request) {
		debug.FreeOSMemory()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		var size, pages int
		if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
			must(fmt.Sscan(string(statm), &size, &pages))
		}
		check(json.NewEncoder(w).Encode(memory{float64(stats.HeapAlloc + stats.StackInuse), float64(pages * os.Getpagesize())}))
	})
	go func() { check(http.Serve(listener, routes)) }()
	must(io.Copy(io.Discard, os.Stdin))
	os.Exit(0)
}

var (
	leadoffStore   store.Store
	centrifugeNode *centrifuge.Node
)

// leadoffServer is the real one on a disk store, so each message is synced to disk first.
func leadoffServer(dir string) http.Handler {
	leadoffStore = must(store.OpenDisk(dir))
	server := push.New(push.Config{Store: leadoffStore, Model: must(policy.Load("paper")), Logger: slog.New(slog.DiscardHandler), StaleAfter: time.Hour})
	go server.Run(context.Background())
	return server
}

func leadoffPublish(text []byte) {
	entry := store.Entry{JSON: text}
	check(json.Unmarshal(text, &entry.Update))
	head := must(leadoffStore.Claim(context.Background(), "g", "bench", time.Now()))
	check(leadoffStore.Append(context.Background(), "g", "bench", head.Position, []store.Entry{entry}))
}

// centrifugeServer has the in-memory broker, history for recovery, and the
// buffer settings that Centrifuge offers for many connections.
func centrifugeServer(string) http.Handler {
	centrifugeNode = must(centrifuge.New(centrifuge.Config{}))
	centrifugeNode.OnConnecting(func(context.Context, centrifuge.ConnectEvent) (centrifuge.ConnectReply, error) {
		return centrifuge.ConnectReply{
			Credentials:   &centrifuge.Credentials{},
			Subscriptions: map[string]centrifuge.SubscribeOptions{"g": {EnableRecovery: true}},
		}, nil
	})
	centrifugeNode.OnConnect(func(*centrifuge.Client) {})
	check(centrifugeNode.Run())
	return centrifuge.NewWebsocketHandler(centrifugeNode, centrifuge.WebsocketConfig{ReadBufferSize: 128, UseWriteBufferPool: true})
}

func centrifugePublish(text []byte) {
	must(centrifugeNode.Publish("g", text, centrifuge.WithHistory(1000, time.Hour)))
}
