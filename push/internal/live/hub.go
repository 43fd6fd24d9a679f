// Package live is the fan-out engine. Every websocket runs on it.
//
// A topic is a value that is kept current while anyone uses it, such as the end
// of a game's log. It is loaded once for all its clients, when the store or
// another topic says that it has changed. At rest a topic has no goroutine.
//
// A client is a websocket with a Stream, which decides what it is sent from its
// topic's value. A client has no queue, so a slow one costs no memory and delays
// nobody. It is dropped once a write has waited five seconds.
//
// Within an epoch, a client that follows a game gets its updates in order, with no
// gap and no repeat. One that is dropped can resume by number.
package live

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/netip"
	"sync"

	"github.com/gorilla/websocket"
	"github.com/prometheus/client_golang/prometheus"
)

var (
	// ErrStopping means that the hub takes no more work.
	ErrStopping = errors.New("the server is stopping")
	// ErrTooManyClients means that one of Config's limits has been reached.
	ErrTooManyClients = errors.New("too many clients")
)

// Config is what a Hub needs. All its fields are required.
type Config struct {
	Logger   *slog.Logger
	Registry prometheus.Registerer
	// MaxClients bounds the open websockets.
	MaxClients int
	// MaxClientsPerAddress bounds those from one address other than loopback.
	MaxClientsPerAddress int
	// WriteError responds to a request that is not a websocket handshake.
	WriteError func(w http.ResponseWriter, status int, message string)
}

// Hub is what all of a server's topics and clients share: limits, metrics and a lifetime.
type Hub struct {
	config   Config
	metrics  *metrics
	upgrader websocket.Upgrader

	// ctx ends when the hub begins to stop.
	ctx    context.Context
	cancel context.CancelFunc
	// running counts the clients, and the topics that are loading.
	running sync.WaitGroup

	mu        sync.Mutex
	clients   int
	byAddress map[netip.Addr]int
}

// NewHub returns a hub, which the caller must stop.
func NewHub(config Config) *Hub {
	ctx, cancel := context.WithCancel(context.Background())
	return &Hub{
		config:    config,
		metrics:   newMetrics(config.Registry),
		upgrader:  newUpgrader(config.WriteError),
		ctx:       ctx,
		cancel:    cancel,
		byAddress: map[netip.Addr]int{},
	}
}

// Stopping reports whether Stop has been called.
func (h *Hub) Stopping() bool {
	return h.ctx.Err() != nil
}

// Stop sends each client a close frame, and waits until all are gone and no topic is loading.
func (h *Hub) Stop() {
	// Under the lock, nothing can add to running once the wait has begun.
	h.mu.Lock()
	h.cancel()
	h.mu.Unlock()
	h.running.Wait()
}

// start runs work that Stop must wait for. It reports false, and runs nothing, once the hub is stopping.
func (h *Hub) start(work func()) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.Stopping() {
		return false
	}
	h.running.Go(work)
	return true
}

// admit counts a client against the limits until leave is called.
func (h *Hub) admit(address netip.Addr) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.Stopping() {
		return ErrStopping
	}
	serverFull := h.clients >= h.config.MaxClients
	// A proxy on the same machine brings every client from loopback.
	addressFull := !address.IsLoopback() && h.byAddress[address] >= h.config.MaxClientsPerAddress
	if serverFull || addressFull {
		h.metrics.refused.Inc()
		return ErrTooManyClients
	}
	h.clients++
	h.byAddress[address]++
	h.metrics.clients.Inc()
	h.running.Add(1)
	return nil
}

func (h *Hub) leave(address netip.Addr) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.clients--
	h.byAddress[address]--
	if h.byAddress[address] == 0 {
		delete(h.byAddress, address)
	}
	h.metrics.clients.Dec()
	h.running.Done()
}
