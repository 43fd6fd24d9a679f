package push

import (
	"context"
	"encoding/json"
	"sync"
	"sync/atomic"
	"time"

	"leadoff/state/store"
)

const (
	// checkEvery is how often a topic reads the store unprompted, to catch a
	// lost notification and to judge staleness.
	checkEvery = time.Second
	// readTimeout is how long a store that hangs can keep clients from being told so.
	readTimeout = 2 * time.Second
)

// topic is one game's log as this node knows it, and the clients reading it.
type topic struct {
	hub  *hub
	game string
	// changed holds a token while the store has something that the view lacks.
	changed chan struct{}
	start   sync.Once

	// view is nil until the log has been read once.
	view atomic.Pointer[view]
	// refreshing allows one refresh at a time, so that no view replaces a later one.
	refreshing sync.Mutex

	// users and lastUsed are guarded by hub.mu.
	users    int
	lastUsed time.Time

	mu      sync.Mutex
	clients map[*client]struct{}
}

func newTopic(h *hub, game string) *topic {
	return &topic{
		hub:     h,
		game:    game,
		changed: make(chan struct{}, 1),
		clients: map[*client]struct{}{},
	}
}

func (t *topic) loaded() bool {
	return t.view.Load() != nil
}

// run keeps the view current until nobody uses the topic, or the server stops.
func (t *topic) run() {
	checks := time.NewTicker(checkEvery)
	defer checks.Stop()
	for {
		select {
		case <-t.changed:
		case <-checks.C:
			if t.hub.retire(t) {
				return
			}
		case <-t.hub.ctx.Done():
			// A client that is woken now says goodbye.
			t.wakeAll()
			return
		}
		// A failure is in the view, for clients to hear of.
		_ = t.refresh()
	}
}

// refresh reads what the store has added, and wakes the clients if there is news.
func (t *topic) refresh() error {
	t.refreshing.Lock()
	defer t.refreshing.Unlock()

	old := t.view.Load()
	next, err := t.readView(old)
	if err != nil {
		if old == nil || t.hub.stopping() {
			return err
		}
		next = t.staleView(old, err)
	}

	// A heartbeat's fields can always be encoded.
	text, _ := json.Marshal(next.health)
	next.heartbeat = framed(text)
	t.view.Store(next)
	if next.isNewsAfter(old) {
		t.wakeAll()
	}
	return err
}

// readView returns the store's log, reading only what the old view lacks. old may be nil.
func (t *topic) readView(old *view) (*view, error) {
	ctx, cancel := context.WithTimeout(t.hub.ctx, readTimeout)
	defer cancel()
	logs := t.hub.config.Store

	var log []*message
	if old != nil {
		log = old.log
	}
	head, entries, err := logs.Read(ctx, t.game, int64(len(log)))
	if err == nil && old != nil && head.Epoch != old.epoch {
		// The log has been begun again, so nothing of the old one can be kept.
		log = nil
		head, entries, err = logs.Read(ctx, t.game, 0)
	}
	if err != nil {
		return nil, err
	}
	if head.Seq < int64(len(log)) {
		// Redis has rolled back, and the game's writer will begin a new epoch.
		return nil, store.ErrConflict
	}

	// The old view may share this array, but never looks past its own length.
	for _, entry := range entries {
		log = append(log, &message{Entry: entry, frame: framed(entry.JSON)})
	}
	health := newHeartbeat(t.game)
	health.judge(&log[len(log)-1].Update, head.Checked, t.hub.config.StaleAfter)
	return &view{epoch: head.Epoch, log: log, storeMoved: head.Moved, health: health}, nil
}

// staleView keeps the old view's log, and warns clients not to trust it.
func (t *topic) staleView(old *view, cause error) *view {
	if old.health.Reason != storeIsAway {
		t.hub.config.Logger.Warn("cannot read the log; telling clients that advice is stale", "game", t.game, "error", cause)
	}
	health := newHeartbeat(t.game)
	health.markStale(storeIsAway)
	return &view{epoch: old.epoch, log: old.log, health: health}
}

func (t *topic) wakeAll() {
	t.mu.Lock()
	defer t.mu.Unlock()
	clients := make([]*client, 0, len(t.clients))
	for c := range t.clients {
		clients = append(clients, c)
	}
	go sweep(clients)
}

func (t *topic) add(c *client) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.clients[c] = struct{}{}
}

func (t *topic) remove(c *client) {
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(t.clients, c)
}
