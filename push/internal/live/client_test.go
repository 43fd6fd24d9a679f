package live

import (
	"bufio"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"testing"
	"time"

	"leadoff/internal/testkit/virtualtime"
)

func TestOneAddressCannotTakeEveryPlace(t *testing.T) {
	t.Parallel()
	h := newTestHub(t)
	remote := netip.MustParseAddr("192.0.2.1")
	for _, address := range []netip.Addr{remote, netip.MustParseAddr("192.0.2.2"), netip.IPv6Loopback(), netip.IPv6Loopback()} {
		if err := h.admit(address); err != nil {
			t.Fatalf("%s: %v", address, err)
		}
		defer h.leave(address)
	}
	if err := h.admit(remote); !errors.Is(err, ErrTooManyClients) {
		t.Fatalf("a second client of one address got %v", err)
	}
	h.leave(remote)
	if err := h.admit(remote); err != nil {
		t.Fatalf("its place was not given back: %v", err)
	}
}

// pipeResponse lets a handshake take over a connection in memory, on which virtual time can pass.
type pipeResponse struct {
	http.ResponseWriter
	conn net.Conn
}

func (p pipeResponse) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	return p.conn, bufio.NewReadWriter(bufio.NewReader(p.conn), bufio.NewWriter(p.conn)), nil
}

type repeating struct {
	message  *Repeated
	repeater Repeater
}

func (r *repeating) Send(c *Client, now time.Time) (time.Time, error) {
	return r.repeater.Send(c, r.message, now)
}

func TestAClientThatAnswersNoPingIsDropped(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		topic := open(t, newCounters(newTestHub(t)).Topics, "a")
		defer topic.Close()
		near, far := net.Pipe()
		handshake := httptest.NewRequest(http.MethodGet, "/", nil)
		handshake.Header = http.Header{
			"Connection":            {"Upgrade"},
			"Upgrade":               {"websocket"},
			"Sec-Websocket-Version": {"13"},
			"Sec-Websocket-Key":     {"AAAAAAAAAAAAAAAAAAAAAA=="},
		}
		go func() {
			stream := &repeating{message: Repeat(nil, []byte("{}"), time.Second)}
			if err := topic.Serve(pipeResponse{httptest.NewRecorder(), far}, handshake, netip.IPv6Loopback(), stream); err != nil {
				t.Error(err)
			}
		}()

		// The client reads everything, and writes nothing.
		began := time.Now()
		_ = near.SetReadDeadline(began.Add(time.Hour))
		if _, err := io.Copy(io.Discard, near); err != nil || time.Since(began) != pongTimeout {
			t.Errorf("the connection ended after %s, with %v", time.Since(began), err)
		}
	})
}
