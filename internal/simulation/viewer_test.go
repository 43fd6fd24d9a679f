package simulation

import (
	"context"
	"fmt"
	"net"
	"sync"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/gorilla/websocket"

	"leadoff/internal/base/pause"
	"leadoff/state"
	"leadoff/state/store"
)

// viewer is a client that behaves as the pages do. It shows nothing as live until a heartbeat says so.
type viewer struct {
	world *world
	delay time.Duration

	mu     sync.Mutex
	screen screen
	// stallsUntil is when it will read again.
	stallsUntil time.Time
	epochs      map[string]bool
}

// screen is what a viewer shows.
type screen struct {
	message
	live bool
}

// message is the parts of an update or a heartbeat that the checks need.
type message struct {
	Type string `json:"type"`
	store.Position
	Status    state.Status     `json:"status"`
	Time      time.Time        `json:"time"`
	FeedTime  time.Time        `json:"feed_time"`
	Situation *state.Situation `json:"situation"`
	Advice    *struct{}        `json:"advice"`
	StealCall *struct{}        `json:"steal_call"`
	Stale     bool             `json:"stale"`
}

func (s screen) advises() bool {
	return s.live && (s.Advice != nil || s.StealCall != nil)
}

func (v *viewer) String() string {
	return fmt.Sprintf("the viewer delayed by %s", v.delay)
}

// shown has nothing live while the viewer is frozen, since nobody could be looking at it.
func (v *viewer) shown() screen {
	v.mu.Lock()
	defer v.mu.Unlock()
	shown := v.screen
	shown.live = shown.live && time.Now().After(v.stallsUntil)
	return shown
}

func (v *viewer) stall(d time.Duration) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.stallsUntil = time.Now().Add(d)
}

func (v *viewer) run(ctx context.Context) {
	for pause.For(ctx, 1100*time.Millisecond) == nil {
		v.listen(ctx)
		v.mu.Lock()
		v.screen.live = false
		v.mu.Unlock()
	}
}

func (v *viewer) listen(ctx context.Context) {
	address := fmt.Sprintf("ws://localhost/v1/games/%s/ws?delay=%s", gameID, v.delay)
	if last := v.shown(); last.Seq > 0 {
		address += fmt.Sprintf("&after=%d&epoch=%s", last.Seq, last.Epoch)
	}
	dialer := websocket.Dialer{NetDialContext: v.world.dialPusher}
	conn, response, err := dialer.DialContext(ctx, address, nil)
	if err != nil {
		return
	}
	defer response.Body.Close()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	// A pipe has no buffer, so a pong must not keep the viewer from reading.
	conn.SetPingHandler(func(string) error {
		go func() { _ = conn.WriteControl(websocket.PongMessage, nil, time.Time{}) }()
		return nil
	})

	for {
		_, text, err := conn.ReadMessage()
		if err != nil {
			return
		}
		var m message
		if err := json.Unmarshal(text, &m); err != nil {
			v.world.failf("%s was sent %s: %v", v, text, err)
		}
		if pause.For(ctx, v.receive(m)) != nil {
			return
		}
	}
}

// receive checks the order of updates, and returns how long the viewer is stalled for.
func (v *viewer) receive(m message) time.Duration {
	v.mu.Lock()
	defer v.mu.Unlock()
	if m.Type == "heartbeat" {
		v.screen.live = !m.Stale
		return time.Until(v.stallsUntil)
	}

	last := v.screen.Position
	if v.epochs[m.Epoch] && m.Position != (store.Position{Epoch: last.Epoch, Seq: last.Seq + 1}) {
		v.world.failf("(b) %s got %v after %v", v, m.Position, last)
	}
	if time.Since(m.Time) < v.delay {
		v.world.failf("(b) %s got %v after only %s", v, m.Position, time.Since(m.Time))
	}
	v.epochs[m.Epoch] = true
	v.screen.message = m
	return time.Until(v.stallsUntil)
}

func (w *world) dialPusher(ctx context.Context, _, _ string) (net.Conn, error) {
	w.pusher.mu.Lock()
	dial := w.pusher.dial
	w.pusher.mu.Unlock()
	return dial(ctx)
}
