package push

import (
	"context"
	"errors"
	"net/netip"
	"sync"
	"time"
)

// linger keeps a game's log in memory between a polling client's requests.
const linger = 3 * time.Second

var (
	errStopping = errors.New("the server is stopping")
	errCrowded  = errors.New("too many clients")
)

// hub holds a topic for each game that someone is watching.
type hub struct {
	config  Config
	metrics *metrics
	ctx     context.Context
	cancel  context.CancelFunc
	running sync.WaitGroup // topics, and their users

	mu        sync.Mutex
	topics    map[string]*topic
	clients   int
	byAddress map[netip.Addr]int
}

func newHub(config Config) *hub {
	ctx, cancel := context.WithCancel(context.Background())
	return &hub{config: config, metrics: newMetrics(config.Registry), ctx: ctx, cancel: cancel, topics: map[string]*topic{}, byAddress: map[netip.Addr]int{}}
}

func (h *hub) changed(game string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if t := h.topics[game]; t != nil {
		select {
		case t.changed <- struct{}{}:
		default:
		}
	}
}

// open returns a game's topic with its log loaded. The caller must close it.
func (h *hub) open(game string) (*topic, error) {
	h.mu.Lock()
	if h.ctx.Err() != nil {
		h.mu.Unlock()
		return nil, errStopping
	}
	t := h.topics[game]
	if t == nil {
		t = &topic{hub: h, game: game, changed: make(chan struct{}, 1), clients: map[*client]struct{}{}}
		h.topics[game] = t
	}
	t.users++
	h.running.Add(1)
	h.mu.Unlock()

	if t.view.Load() == nil {
		if err := t.refresh(); err != nil {
			h.close(t)
			return nil, err
		}
	}
	t.start.Do(func() { h.running.Go(t.run) })
	return t, nil
}

func (h *hub) close(t *topic) {
	h.mu.Lock()
	defer h.mu.Unlock()
	t.users, t.used = t.users-1, time.Now()
	if t.users == 0 && t.view.Load() == nil { // no such game, so it never ran
		delete(h.topics, t.game)
	}
	h.running.Done()
}

// retire forgets a topic that has gone unused, and reports whether it did.
func (h *hub) retire(t *topic) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	idle := t.users == 0 && time.Since(t.used) > linger
	if idle {
		delete(h.topics, t.game)
	}
	return idle
}

// admit takes a place for a client, which leave gives back.
func (h *hub) admit(address netip.Addr) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.clients >= h.config.MaxClients || !address.IsLoopback() && h.byAddress[address] >= h.config.MaxClientsPerAddress {
		h.metrics.refused.Inc()
		return errCrowded
	}
	h.clients++
	h.byAddress[address]++
	h.metrics.clients.Inc()
	return nil
}

func (h *hub) leave(address netip.Addr) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.clients--
	if h.byAddress[address]--; h.byAddress[address] == 0 {
		delete(h.byAddress, address)
	}
	h.metrics.clients.Dec()
}

func (h *hub) stop() {
	h.mu.Lock()
	h.cancel()
	h.mu.Unlock()
	h.running.Wait()
}
