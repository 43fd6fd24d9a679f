//go:build unix

package push_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/internal/node"
	"leadoff/internal/testkit/redistest"
)

// After this long without a message, a page gives up on its socket and dials again.
const (
	tabletTimeout  = 8 * time.Second
	graphicTimeout = 3500 * time.Millisecond
)

// A client that waits its turn for a hung store never hears anything, and so reconnects for ever.
func TestClientsThatReconnectWhileRedisHangsHearStale(t *testing.T) {
	t.Parallel()
	for name, watched := range map[string]bool{"to a node that has the game in memory": true, "to a node that has not": false} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := redistest.Start(t)
			s := newSite(t, node.Config{Store: openRedis(t, server)})
			s.write(100, advising(11))
			s.put(`{"team":"BOS","air":"auto"}`)
			if watched {
				s.follow("").AwaitStale("")
				s.listen("/v1/graphic?output=main").await("a picture", hasFigure("11.0"))
			}
			server.Hang()

			var clients sync.WaitGroup
			for path, timeout := range map[string]time.Duration{
				"/v1/games/g/ws?after=100&epoch=e":   tabletTimeout,
				"/v1/games/g/ws?after=101&epoch=e":   tabletTimeout,
				"/v1/games/g/ws?after=3&epoch=e":     tabletTimeout,
				"/v1/games/g/ws?after=3&epoch=other": tabletTimeout,
				"/v1/games/g/ws?delay=30s":           tabletTimeout,
				"/v1/teams/BOS/ws?after=101&epoch=e": tabletTimeout,
				"/v1/graphic?output=main":            graphicTimeout,
				"/v1/graphic?game=g":                 graphicTimeout,
			} {
				for range 50 {
					clients.Go(func() {
						if err := hearStale("ws"+strings.TrimPrefix(s.url, "http")+path, timeout); err != nil {
							t.Errorf("%s: %v", path, err)
						}
					})
				}
			}
			clients.Wait()

			server.Resume()
			s.follow("after=100&epoch=e").AwaitStale("")
			s.listen("/v1/graphic?output=main").await("the picture to come back", hasFigure("11.0"))
		})
	}
}

// hearStale connects, and fails unless it is told that the advice is stale within the timeout.
func hearStale(url string, timeout time.Duration) error {
	deadline := time.Now().Add(timeout)
	dialer := websocket.Dialer{HandshakeTimeout: timeout}
	conn, response, err := dialer.Dial(url, nil)
	if err != nil {
		return fmt.Errorf("connect: %w", err)
	}
	defer response.Body.Close()
	defer conn.Close()
	if err := conn.SetReadDeadline(deadline); err != nil {
		return err
	}
	for {
		var m socketMessage
		if err := conn.ReadJSON(&m); err != nil {
			return fmt.Errorf("never heard stale: %w", err)
		}
		if m.Stale || strings.Contains(m.Fault, "stale") {
			return nil
		}
	}
}
