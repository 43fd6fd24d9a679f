package push

import (
	"net/http"
	"net/netip"
	"sync"

	"github.com/gorilla/websocket"
)

// Frames are prepared once per update, so a connection needs no buffers to speak of.
var upgrader = websocket.Upgrader{
	HandshakeTimeout: writeWait,
	ReadBufferSize:   128,
	WriteBufferPool:  &sync.Pool{},
	// Access.guard has checked the origin already.
	CheckOrigin: func(*http.Request) bool { return true },
}

func (s *Server) serveSocket(w http.ResponseWriter, r *http.Request) {
	wanted, err := parseLogRange(r)
	if err != nil {
		s.fail(w, err)
		return
	}
	t, err := s.hub.open(r.PathValue("id"))
	if err != nil {
		s.fail(w, err)
		return
	}
	c := &client{topic: t, address: remoteAddress(r), delay: wanted.delay, phase: joining}
	if wanted.after != notGiven {
		c.resume(r.URL.Query().Get("epoch"), wanted.after)
	}

	if err := s.hub.admit(c.address); err != nil {
		s.hub.close(t)
		s.fail(w, err)
		return
	}
	c.conn, err = upgrader.Upgrade(w, r, nil)
	if err != nil {
		// Upgrade has answered the request itself.
		s.hub.leave(c.address)
		s.hub.close(t)
		return
	}

	t.add(c)
	c.wake()
	// Reading in a new goroutine lets this one return, which frees the request's buffers and its grown stack.
	go c.read()
}

// remoteAddress is the zero address for a connection that is not over IP.
func remoteAddress(r *http.Request) netip.Addr {
	remote, _ := netip.ParseAddrPort(r.RemoteAddr)
	return remote.Addr().Unmap()
}

// resume has the client go on after the entry that it names, if the log has that
// place. A number without an epoch is trusted to be of the present one.
func (c *client) resume(epoch string, after int) {
	v := c.topic.view.Load()
	if !v.hasEpoch(epoch) || after > len(v.log) {
		// The client may come from a node that was a moment ahead. If the store
		// cannot be read, the view says so.
		_ = c.topic.refresh()
		v = c.topic.view.Load()
	}
	if !v.hasEpoch(epoch) {
		return
	}
	// A client that is ahead of a log which Redis rolled back keeps its place
	// until the new epoch, so that it is sent no number twice.
	if after <= len(v.log) || v.storeMoved {
		c.epoch = v.epoch
		c.sent = after
	}
}
