package node

import (
	"container/list"
	"crypto/tls"
	"net"
	"net/http"
	"sync"
	"time"
)

// connGrace is how long a connection is safe from being replaced. In a rush, new clients wait instead of closing each other's.
const connGrace = 500 * time.Millisecond

// connLimit bounds an HTTP server's connections, other than websockets. At the limit a new one
// replaces the one that has been idle longest, so idle connections cannot shut out a client or a probe.
type connLimit struct {
	limit int
	// freed holds a token when a place has come free.
	freed chan struct{}

	mu sync.Mutex
	// queue has a *trackedConn for each connection, with the one that has been idle longest first.
	queue  list.List
	byConn map[net.Conn]*list.Element
}

type trackedConn struct {
	conn net.Conn
	// since is when the connection last opened, began a request or finished one.
	since time.Time
}

func newConnLimit(limit int) *connLimit {
	return &connLimit{limit: limit, freed: make(chan struct{}, 1), byConn: map[net.Conn]*list.Element{}}
}

// track is for http.Server.ConnState. The server accepts no more while it waits for a place.
func (l *connLimit) track(conn net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		for wait := l.admit(conn); wait > 0; wait = l.admit(conn) {
			select {
			case <-l.freed:
			case <-time.After(wait):
			}
		}
	case http.StateActive, http.StateIdle:
		l.touch(conn)
	case http.StateHijacked, http.StateClosed:
		l.leave(conn)
	}
}

// admit gives a connection a place, or else returns how long it may have to wait for one.
func (l *connLimit) admit(conn net.Conn) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.queue.Len() >= l.limit {
		idlest := l.queue.Front().Value.(*trackedConn)
		if wait := connGrace - time.Since(idlest.since); wait > 0 {
			return wait
		}
		l.remove(idlest.conn)
		closeNow(idlest.conn)
	}
	l.byConn[conn] = l.queue.PushBack(&trackedConn{conn: conn, since: time.Now()})
	return 0
}

// closeNow skips TLS's close alert, which would wait for a peer that may not be reading.
func closeNow(conn net.Conn) {
	if secure, ok := conn.(*tls.Conn); ok {
		conn = secure.NetConn()
	}
	conn.Close()
}

func (l *connLimit) touch(conn net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if element := l.byConn[conn]; element != nil {
		element.Value.(*trackedConn).since = time.Now()
		l.queue.MoveToBack(element)
	}
}

func (l *connLimit) leave(conn net.Conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.remove(conn)
	select {
	case l.freed <- struct{}{}:
	default:
	}
}

func (l *connLimit) remove(conn net.Conn) {
	if element := l.byConn[conn]; element != nil {
		l.queue.Remove(element)
		delete(l.byConn, conn)
	}
}
