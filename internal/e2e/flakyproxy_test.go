//go:build unix

package e2e

import (
	"net"
	"strings"
	"sync/atomic"
	"testing"

	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
)

// flakyProxy is a TCP proxy to a server. A test can make it fail in the ways that a ballpark's Wi-Fi does.
type flakyProxy struct {
	t   *testing.T
	url string
	// down closes a connection as soon as anything is sent on it.
	down atomic.Bool
	// dropsResponses lets a request reach the server, and closes the connection when the response comes.
	dropsResponses atomic.Bool
	// Connections of an earlier generation are frozen.
	generation atomic.Int32
}

func newFlakyProxy(t *testing.T, s *program.Server) *flakyProxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must.Succeed(t, err)
	t.Cleanup(func() { listener.Close() })
	p := &flakyProxy{t: t, url: "http://" + listener.Addr().String()}
	go p.accept(listener, strings.TrimPrefix(s.URL, "http://"))
	return p
}

// freeze makes the open connections pass nothing but stay open, as when a tablet goes out of range.
func (p *flakyProxy) freeze() { p.generation.Add(1) }

func (p *flakyProxy) accept(listener net.Listener, target string) {
	for {
		browser, err := listener.Accept()
		if err != nil {
			return
		}
		server, err := net.Dial("tcp", target)
		if err != nil {
			browser.Close()
			continue
		}
		go p.pipe(server, browser, p.down.Load)
		go p.pipe(browser, server, func() bool { return p.down.Load() || p.dropsResponses.Load() })
	}
}

func (p *flakyProxy) pipe(to, from net.Conn, isCut func() bool) {
	defer to.Close()
	openedIn := p.generation.Load()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if p.generation.Load() != openedIn {
			<-p.t.Context().Done()
			return
		}
		if err != nil || isCut() {
			return
		}
		_, _ = to.Write(buffer[:n])
	}
}
