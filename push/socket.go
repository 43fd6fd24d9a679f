package push

import (
	"cmp"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
)

const (
	maxDelay   = 10 * time.Minute
	sendBuffer = 64 << 10
)

// Frames are prepared once per update, so a connection needs no buffers to speak of.
var upgrader = websocket.Upgrader{
	HandshakeTimeout: writeWait,
	ReadBufferSize:   128,
	WriteBufferPool:  &sync.Pool{},
	CheckOrigin:      func(*http.Request) bool { return true }, // Access.guard has
}

// parseDelay reads "12s", "1m30s" or bare seconds.
func parseDelay(r *http.Request) (time.Duration, error) {
	text := r.URL.Query().Get("delay")
	if text == "" {
		return 0, nil
	}
	delay, err := time.ParseDuration(text)
	if err != nil {
		delay, err = time.ParseDuration(text + "s")
	}
	if err != nil || delay < 0 || delay > maxDelay {
		return 0, badRequest(fmt.Sprintf("The delay must be from 0s to %.0fm, such as 12s.", maxDelay.Minutes()))
	}
	return delay, nil
}

// parseNumber returns -1 if the parameter is absent.
func parseNumber(r *http.Request, name string) (int, error) {
	text := r.URL.Query().Get(name)
	if text == "" {
		return -1, nil
	}
	number, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0, badRequest("The parameter " + name + " must be a whole number.")
	}
	return int(number), nil
}

func (s *Server) socket(w http.ResponseWriter, r *http.Request) {
	delay, delayErr := parseDelay(r)
	after, afterErr := parseNumber(r, "after")
	if err := cmp.Or(delayErr, afterErr); err != nil {
		s.fail(w, err)
		return
	}
	t, err := s.hub.open(r.PathValue("id"))
	if err != nil {
		s.fail(w, err)
		return
	}
	remote, _ := netip.ParseAddrPort(r.RemoteAddr)
	c := &client{topic: t, address: remote.Addr().Unmap(), delay: delay}
	if after >= 0 {
		c.resume(r.URL.Query().Get("epoch"), after)
	}
	if err := s.hub.admit(c.address); err != nil {
		s.hub.close(t)
		s.fail(w, err)
		return
	}
	if c.conn, err = upgrader.Upgrade(w, r, nil); err != nil { // it has answered already
		s.hub.leave(c.address)
		s.hub.close(t)
		return
	}
	t.add(c)
	c.wake()
	go c.read() // returning frees the request's buffers and its grown stack
}

// resume trusts a number without an epoch to be of the present one.
func (c *client) resume(epoch string, after int) {
	v := c.topic.view.Load()
	if after > len(v.log) || epoch != "" && epoch != v.epoch {
		_ = c.topic.refresh() // the client may come from a node that was a moment ahead
		v = c.topic.view.Load()
	}
	// A client that is ahead of a log which Redis rolled back waits for the new epoch.
	if epoch = cmp.Or(epoch, v.epoch); epoch == v.epoch && (after <= len(v.log) || v.moved) {
		c.epoch, c.sent = strings.Clone(epoch), after
	}
}

// Listener bounds what the kernel holds for each connection, so that a client
// that has stopped reading is noticed after kilobytes rather than megabytes.
func Listener(tcp *net.TCPListener) net.Listener { return boundedListener{tcp} }

type boundedListener struct{ *net.TCPListener }

func (l boundedListener) Accept() (net.Conn, error) {
	conn, err := l.AcceptTCP()
	if err != nil {
		return nil, err
	}
	_ = conn.SetWriteBuffer(sendBuffer) // the connection works without it
	return conn, nil
}
