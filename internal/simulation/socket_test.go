package simulation

import (
	"context"
	"net"
	"sync"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/gorilla/websocket"

	"leadoff/internal/base/pause"
)

// page is a screen's behaviour on a socket. Its methods are called with the socket's lock held.
type page interface {
	address() string
	receive(text []byte)
	disconnected()
}

// socket is a page's connection to the pusher. It reconnects, as the real pages do.
type socket struct {
	world *world
	name  string
	delay time.Duration
	page  page

	// mu also guards the page.
	mu sync.Mutex
	// stallsUntil is when it will read again.
	stallsUntil time.Time
}

// isStalled needs mu held. A frozen page shows nothing as live, since nobody could be looking at it.
func (s *socket) isStalled() bool {
	return !time.Now().After(s.stallsUntil)
}

func (s *socket) stall(d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stallsUntil = time.Now().Add(d)
}

func (s *socket) run(ctx context.Context) {
	for pause.For(ctx, 1100*time.Millisecond) == nil {
		s.listen(ctx)
		s.mu.Lock()
		s.page.disconnected()
		s.mu.Unlock()
	}
}

func (s *socket) listen(ctx context.Context) {
	s.mu.Lock()
	address := "ws://localhost" + s.page.address()
	s.mu.Unlock()
	dialer := websocket.Dialer{NetDialContext: s.world.dialPusher}
	conn, response, err := dialer.DialContext(ctx, address, nil)
	if err != nil {
		return
	}
	defer response.Body.Close()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	// A pipe has no buffer, so a pong must not keep the page from reading.
	conn.SetPingHandler(func(string) error {
		go func() { _ = conn.WriteControl(websocket.PongMessage, nil, time.Time{}) }()
		return nil
	})

	for {
		_, text, err := conn.ReadMessage()
		if err != nil {
			return
		}
		s.mu.Lock()
		s.page.receive(text)
		stalledFor := time.Until(s.stallsUntil)
		s.mu.Unlock()
		if pause.For(ctx, stalledFor) != nil {
			return
		}
	}
}

func (w *world) dialPusher(ctx context.Context, _, _ string) (net.Conn, error) {
	w.pusher.mu.Lock()
	dial := w.pusher.dial
	w.pusher.mu.Unlock()
	return dial(ctx)
}

func decode[T any](w *world, text []byte) (value T) {
	if err := json.Unmarshal(text, &value); err != nil {
		w.t.Errorf("decode %s: %v", text, err)
	}
	return value
}
