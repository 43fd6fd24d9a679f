package push

import (
	"context"
	"encoding/json"
	"maps"
	"runtime"
	"slices"
	"sort"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
	"leadoff/state/store"
)

const (
	// checkEvery is how often a topic reads the store unprompted, to catch a
	// lost notification and to judge staleness.
	checkEvery = time.Second
	// longestQuiet is how long a game in play can go without a change. A cache
	// that is stuck answers promptly with the same document.
	longestQuiet = 6 * time.Minute
)

// topic is one game's log as this node knows it, and the clients reading it.
type topic struct {
	hub     *hub
	game    string
	changed chan struct{}
	view    atomic.Pointer[view]
	start   sync.Once
	reading sync.Mutex // one refresh at a time

	users int // under hub.mu, as is used
	used  time.Time

	mu      sync.Mutex
	clients map[*client]struct{}
}

// view is a topic at one moment. It never changes, so clients read it without locks.
type view struct {
	epoch     string
	log       []*message
	moved     bool // as in store.Head
	health    heartbeat
	heartbeat *websocket.PreparedMessage
}

// message is an entry, framed once for every client.
type message struct {
	store.Entry
	frame *websocket.PreparedMessage
}

// heartbeat tells clients that the connection lives, and whether to trust the advice.
type heartbeat struct {
	Type  string `json:"type"`
	Game  string `json:"game"`
	Stale bool   `json:"stale"`
	// Reason is "feed" or "store" when stale.
	Reason string `json:"reason,omitempty"`
	// FeedAge is the seconds since the feed last answered; absent for a game with none to wait for.
	FeedAge *float64 `json:"feed_age_s,omitempty"`
}

// due returns how many entries a client with this delay may have seen by now.
func (v *view) due(delay time.Duration, now time.Time) int {
	if delay == 0 {
		return len(v.log) // whatever the writer's clock said
	}
	return sort.Search(len(v.log), func(i int) bool { return v.log[i].Time.Add(delay).After(now) })
}

func (t *topic) run() {
	ticker := time.NewTicker(checkEvery)
	defer ticker.Stop()
	for {
		select {
		case <-t.changed:
		case <-ticker.C:
			if t.hub.retire(t) {
				return
			}
		case <-t.hub.ctx.Done():
			t.wakeAll()
			return
		}
		_ = t.refresh() // a failure is in the view, for clients to hear of
	}
}

// refresh reads what the store has added, and wakes the clients if there is news.
func (t *topic) refresh() error {
	t.reading.Lock()
	defer t.reading.Unlock()
	old := t.view.Load()
	next := view{health: heartbeat{Type: "heartbeat", Game: t.game}}
	if old != nil {
		next.epoch, next.log = old.epoch, old.log
	}
	head, err := t.extend(&next)
	switch {
	case err == nil:
		next.health.judge(&next.log[len(next.log)-1].Update, head.Checked, t.hub.config.StaleAfter)
	case old == nil || t.hub.ctx.Err() != nil:
		return err
	default:
		next.health.Stale, next.health.Reason = true, "store"
		if old.health.Reason != "store" {
			t.hub.config.Logger.Warn("cannot read the log; telling clients that advice is stale", "game", t.game, "error", err)
		}
	}
	text, _ := json.Marshal(next.health)
	next.heartbeat = framed(text)
	t.view.Store(&next)
	if old == nil || old.epoch != next.epoch || len(old.log) != len(next.log) || old.health.Reason != next.health.Reason {
		t.wakeAll()
	}
	return err
}

func (t *topic) extend(v *view) (store.Head, error) {
	ctx, cancel := context.WithTimeout(t.hub.ctx, 2*time.Second)
	defer cancel()
	log := v.log
	head, entries, err := t.hub.config.Store.Read(ctx, t.game, int64(len(log)))
	if err == nil && head.Epoch != v.epoch && log != nil {
		log = nil
		head, entries, err = t.hub.config.Store.Read(ctx, t.game, 0)
	}
	if err != nil {
		return head, err
	}
	if head.Seq < int64(len(log)) {
		return head, store.ErrConflict // rolled back; its writer will begin a new epoch
	}
	for _, entry := range entries {
		log = append(log, &message{entry, framed(entry.JSON)})
	}
	v.epoch, v.log, v.moved = head.Epoch, log, head.Moved
	return head, nil
}

func framed(text []byte) *websocket.PreparedMessage {
	frame, err := websocket.NewPreparedMessage(websocket.TextMessage, text)
	if err != nil {
		panic(err) // only a wrong message type can fail
	}
	return frame
}

func (h *heartbeat) judge(last *store.Update, checked time.Time, staleAfter time.Duration) {
	playing := last.Status == state.Live || last.Status == state.Unknown || last.Status == state.Review
	if !playing || last.Info.Source == state.FromScorer {
		return
	}
	age := min(time.Since(checked), time.Since(last.Time))
	h.FeedAge = new(scalar.Round(max(age.Seconds(), 0), 1))
	if age > staleAfter || last.Info.Source == state.FromFeed && time.Since(last.Time) > longestQuiet {
		h.Stale, h.Reason = true, "feed"
	}
}

func (t *topic) wakeAll() {
	t.mu.Lock()
	defer t.mu.Unlock()
	go sweep(slices.AppendSeq(make([]*client, 0, len(t.clients)), maps.Keys(t.clients)))
}

// sweep brings clients up to date with a few goroutines, which costs less
// than starting one for each. A client whose write blocks keeps the one that met
// it, so whenever all are stuck, twice as many are sent after them.
func sweep(clients []*client) {
	var taken atomic.Int64
	work := func() {
		for i := taken.Add(1); i <= int64(len(clients)); i = taken.Add(1) {
			if c := clients[i-1]; c.wakeUps.Add(1) == 1 {
				c.flush()
			}
		}
	}
	for workers, before := 2*runtime.GOMAXPROCS(0), int64(0); before < int64(len(clients)); time.Sleep(time.Millisecond) {
		now := taken.Load()
		if now == before {
			for range min(workers, len(clients)) {
				go work()
			}
			workers *= 2
		}
		before = now
	}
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
