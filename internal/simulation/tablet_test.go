package simulation

import (
	"fmt"
	"time"

	"leadoff/state"
	"leadoff/state/store"
)

// update is the parts of one that the checks need.
type update struct {
	store.Position
	Status    state.Status     `json:"status"`
	Time      time.Time        `json:"time"`
	FeedTime  time.Time        `json:"feed_time"`
	Situation *state.Situation `json:"situation"`
	Caption   string           `json:"caption"`
	Advice    *struct {
		Lead float64 `json:"lead_ft"`
	} `json:"advice"`
	StealCall *struct{} `json:"steal_call"`
}

// screen is what a page shows.
type screen struct {
	update
	live bool
}

func (s screen) advises() bool {
	return s.live && (s.Advice != nil || s.StealCall != nil)
}

// tablet follows a game or a team. It shows nothing as live until a heartbeat says so.
type tablet struct {
	socket
	path string

	screen screen
	// game is the one that a team's socket last named.
	game string
	// epochs are those that it has had an update of.
	epochs map[string]bool
}

func newTablet(w *world, path string, delay time.Duration) *tablet {
	t := &tablet{path: path, epochs: map[string]bool{}}
	t.socket = socket{world: w, name: fmt.Sprintf("the tablet on %s delayed by %s", path, delay), delay: delay, page: t}
	return t
}

func (t *tablet) shown() screen {
	t.mu.Lock()
	defer t.mu.Unlock()
	shown := t.screen
	shown.live = shown.live && !t.isStalled()
	return shown
}

func (t *tablet) address() string {
	address := fmt.Sprintf("%s?delay=%s", t.path, t.delay)
	if last := t.screen; last.Seq > 0 {
		address += fmt.Sprintf("&after=%d&epoch=%s", last.Seq, last.Epoch)
	}
	return address
}

func (t *tablet) disconnected() {
	t.screen.live = false
}

func (t *tablet) receive(text []byte) {
	m := decode[struct {
		update
		Type  string `json:"type"`
		Game  string `json:"game"`
		Stale bool   `json:"stale"`
	}](t.world, text)

	switch m.Type {
	case "heartbeat":
		t.screen.live = !m.Stale
	case "update":
		t.checkOrder(m.update)
		t.screen.update = m.update
	case "team":
		if m.Game != t.game {
			t.game = m.Game
			t.screen = screen{}
			clear(t.epochs)
		}
	}
}

func (t *tablet) checkOrder(u update) {
	last := t.screen.Position
	if t.epochs[u.Epoch] && u.Position != (store.Position{Epoch: last.Epoch, Seq: last.Seq + 1}) {
		t.world.failf("%s got %v after %v", t.name, u.Position, last)
	}
	if time.Since(u.Time) < t.delay {
		t.world.failf("%s got %v after only %s", t.name, u.Position, time.Since(u.Time))
	}
	t.epochs[u.Epoch] = true
}
