package bench

import (
	"bytes"
	"io"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"
)

// clientGroup is many websocket clients, kept light so that they measure the server.
type clientGroup struct {
	conns   []*websocket.Conn
	reading sync.WaitGroup
}

// connectClients connects n clients, and calls got with each message that one of them
// receives. For Centrifuge, hello is its connect command.
func connectClients(n int, url func(i int) string, hello string, got func(i int, message []byte)) *clientGroup {
	c := &clientGroup{conns: make([]*websocket.Conn, n)}
	var dials errgroup.Group
	dials.SetLimit(32)
	for i := range n {
		dials.Go(func() error {
			conn := join(url(i), hello, 0)
			c.conns[i] = conn
			c.reading.Go(func() {
				var message bytes.Buffer
				for _, r, err := conn.NextReader(); err == nil; _, r, err = conn.NextReader() {
					message.Reset()
					_, _ = io.Copy(&message, r)
					for line := range bytes.Lines(message.Bytes()) { // Centrifuge batches
						if string(bytes.TrimSpace(line)) == "{}" { // its ping
							_ = conn.WriteMessage(websocket.TextMessage, []byte("{}"))
						}
						got(i, line)
					}
				}
			})
			return nil
		})
	}
	check(dials.Wait())
	return c
}

// join returns once the server has sent its first message. A receive buffer of
// 0 leaves the system's own.
func join(url, hello string, receiveBuffer int) *websocket.Conn {
	conn, response, err := websocket.DefaultDialer.Dial(url, nil)
	check(err)
	check(response.Body.Close())
	if receiveBuffer > 0 {
		check(conn.NetConn().(*net.TCPConn).SetReadBuffer(receiveBuffer))
	}
	if hello != "" {
		check(conn.WriteMessage(websocket.TextMessage, []byte(hello)))
	}
	_, _, err = conn.ReadMessage()
	return must(conn, err)
}

func (c *clientGroup) close() {
	for _, conn := range c.conns {
		conn.Close()
	}
	c.reading.Wait()
}

// percentiles returns the median and the 99th, in milliseconds.
func percentiles(byClient [][]time.Duration) (p50, p99 float64) {
	all := slices.Concat(byClient...)
	slices.Sort(all)
	return all[len(all)/2].Seconds() * 1000, all[len(all)*99/100].Seconds() * 1000
}

func isFinal(message []byte) bool {
	return bytes.Contains(message, []byte(`"status":"final"`))
}
