package push

import (
	"context"
	"errors"
	"net/netip"
	"sync"
	"time"
)

// linger keeps a game's topic between a polling client's requests.
const linger = 3 * time.Second

var (
	errStopping = errors.New("the server is stopping")
	errCrowded  = errors.New("too many clients")
)

// hub holds a topic for each game that someone is watching, and counts the clients of them all.
type hub struct {
	config  Config
	metrics *metrics
	// ctx ends when the server begins to stop.
	ctx    context.Context
	cancel context.CancelFunc
	// running counts each topic that is catching up, each open that has not been closed, and each visit.
	running sync.WaitGroup

	mu        sync.Mutex
	topics    map[string]*topic
	clients   int
	byAddress map[netip.Addr]int
}

func newHub(config Config) *hub {
	ctx, cancel := context.WithCancel(context.Background())
	return &hub{
		config:    config,
		metrics:   newMetrics(config.Registry),
		ctx:       ctx,
		cancel:    cancel,
		topics:    map[string]*topic{},
		byAddress: map[netip.Addr]int{},
	}
}

// changed tells a game's topic, if it has one, that the store has more. It never blocks.
func (h *hub) changed(game string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	t := h.topics[game]
	if t == nil || h.stopping() {
		return
	}
	if t.changes.Add(1) == 1 {
		h.running.Go(t.catchUp)
	}
}

// open returns a game's topic with a view, which has no log if the store is away. The caller must close it.
func (h *hub) open(game string) (*topic, error) {
	t, err := h.use(game)
	if err != nil {
		return nil, err
	}
	// The store is read without the hub's lock, so that one slow game holds up no other.
	if !t.loaded() {
		if err := t.refresh(); err != nil {
			h.close(t)
			return nil, err
		}
	}
	return t, nil
}

// use counts one more user of a game's topic, which it makes if there is none.
func (h *hub) use(game string) (*topic, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.stopping() {
		return nil, errStopping
	}
	t := h.topics[game]
	if t == nil {
		t = newTopic(h, game)
		h.topics[game] = t
	}
	t.users++
	h.running.Add(1)
	return t, nil
}

func (h *hub) close(t *topic) {
	h.mu.Lock()
	defer h.mu.Unlock()
	t.users--
	t.lastUsed = time.Now()
	if t.users == 0 && !t.loaded() {
		// A topic that never loaded has no checks, so it will not retire itself.
		delete(h.topics, t.game)
	}
	h.running.Done()
}

// retire forgets a topic that has gone unused, and reports whether it did.
func (h *hub) retire(t *topic) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	idle := t.users == 0 && time.Since(t.lastUsed) > linger
	if idle && h.topics[t.game] == t {
		delete(h.topics, t.game)
	}
	return idle
}

// admit takes a place for a client, which leave gives back.
func (h *hub) admit(address netip.Addr) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	serverFull := h.clients >= h.config.MaxClients
	// A proxy on the same machine brings every client from loopback.
	addressFull := !address.IsLoopback() && h.byAddress[address] >= h.config.MaxClientsPerAddress
	if serverFull || addressFull {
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
	h.byAddress[address]--
	if h.byAddress[address] == 0 {
		delete(h.byAddress, address)
	}
	h.metrics.clients.Dec()
}

// visit admits a client that belongs to no one topic. The server does not stop until it has left.
func (h *hub) visit(address netip.Addr) (leave func(), err error) {
	if err := h.admit(address); err != nil {
		return nil, err
	}
	h.mu.Lock()
	stopping := h.stopping()
	if !stopping {
		h.running.Add(1)
	}
	h.mu.Unlock()

	if stopping {
		h.leave(address)
		return nil, errStopping
	}
	return func() {
		h.leave(address)
		h.running.Done()
	}, nil
}

func (h *hub) stopping() bool {
	return h.ctx.Err() != nil
}

// stop has every topic say goodbye to its clients, and waits until all are gone.
func (h *hub) stop() {
	// Under the lock, nothing can add to running once the wait has begun.
	h.mu.Lock()
	h.cancel()
	for _, t := range h.topics {
		// A client that is woken now says goodbye.
		t.wakeAll()
	}
	h.mu.Unlock()
	h.running.Wait()
}
