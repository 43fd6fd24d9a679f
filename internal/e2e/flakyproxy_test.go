//go:build unix

package main

import (
	"net"
	"strings"
	"sync/atomic"
	"testing"
)

// wifi is a TCP proxy to a server, which fails as the network at a ball park does.
type wifi struct {
	t   *testing.T
	url string
	// down closes a connection as soon as anything is sent on it.
	down atomic.Bool
	// losesAnswers lets a request reach the server, and closes the connection at the answer.
	losesAnswers atomic.Bool
	// Connections of an earlier generation are frozen.
	generation atomic.Int32
}

func newWiFi(t *testing.T, s *server) *wifi {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { listener.Close() })
	w := &wifi{t: t, url: "http://" + listener.Addr().String()}
	go w.accept(listener, strings.TrimPrefix(s.url, "http://"))
	return w
}

// freeze has the open connections pass nothing and close nothing, as when a tablet walks out of range.
func (w *wifi) freeze() { w.generation.Add(1) }

func (w *wifi) accept(listener net.Listener, target string) {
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
		go w.pipe(server, browser, w.down.Load)
		go w.pipe(browser, server, func() bool { return w.down.Load() || w.losesAnswers.Load() })
	}
}

func (w *wifi) pipe(to, from net.Conn, isCut func() bool) {
	defer to.Close()
	born := w.generation.Load()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if w.generation.Load() != born {
			<-w.t.Context().Done()
			return
		}
		if err != nil || isCut() {
			return
		}
		_, _ = to.Write(buffer[:n])
	}
}
