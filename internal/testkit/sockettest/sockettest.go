// Package sockettest is a websocket client for tests that behaves as the
// protocol asks: it reconnects, and resumes from the last update it had.
package sockettest

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"leadoff/internal/base/pause"
	"leadoff/internal/testkit/eventually"
	"leadoff/state/store"
)

// Client keeps all that it is sent.
type Client struct {
	tb testing.TB

	mu       sync.Mutex
	updates  []store.Update
	arrivals []time.Time
	stale    string
}

// Follow connects to an http:// address with a query, which may be empty, until the test ends.
func Follow(tb testing.TB, url, query string) *Client {
	tb.Helper()
	c := &Client{tb: tb, stale: "no heartbeat yet"}
	var running sync.WaitGroup
	tb.Cleanup(running.Wait)
	running.Go(func() {
		for ctx := tb.Context(); ctx.Err() == nil; _ = pause.For(ctx, 20*time.Millisecond) {
			resume := ""
			if last := c.Last(); last.Seq > 0 {
				resume = fmt.Sprintf("after=%d&epoch=%s&", last.Seq, last.Epoch)
			}
			c.read(ctx, "ws"+strings.TrimPrefix(url, "http")+"?"+resume+query)
		}
	})
	return c
}

func (c *Client) read(ctx context.Context, url string) {
	conn, response, err := websocket.DefaultDialer.DialContext(ctx, url, nil)
	if err != nil {
		return
	}
	defer response.Body.Close()
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	for {
		_, text, err := conn.ReadMessage()
		if err != nil {
			return
		}
		var message struct {
			store.Update
			Reason string
		}
		if err := json.Unmarshal(text, &message); err != nil {
			c.tb.Errorf("bad message %s: %v", text, err)
		}
		c.mu.Lock()
		if message.Type == "update" {
			c.updates, c.arrivals = append(c.updates, message.Update), append(c.arrivals, time.Now())
		} else {
			c.stale = message.Reason
		}
		c.mu.Unlock()
	}
}

// Updates returns those so far, and when each arrived.
func (c *Client) Updates() ([]store.Update, []time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.updates), slices.Clone(c.arrivals)
}

// Last returns the latest update, or the zero one.
func (c *Client) Last() store.Update {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.updates) == 0 {
		return store.Update{}
	}
	return c.updates[len(c.updates)-1]
}

// Await waits for the latest update to be one that is wanted, and returns it.
func (c *Client) Await(what string, wanted func(store.Update) bool) (last store.Update) {
	c.tb.Helper()
	eventually.True(c.tb, what, func() bool {
		last = c.Last()
		return last.Seq > 0 && wanted(last)
	})
	return last
}

// AwaitSeq waits for the latest update to have this number.
func (c *Client) AwaitSeq(seq int64) store.Update {
	c.tb.Helper()
	return c.Await(fmt.Sprint("update ", seq), func(u store.Update) bool { return u.Seq == seq })
}

// AwaitStale waits for a heartbeat with this reason; "" is a healthy one.
func (c *Client) AwaitStale(reason string) {
	c.tb.Helper()
	eventually.True(c.tb, fmt.Sprintf("a heartbeat with reason %q", reason), func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return c.stale == reason
	})
}

// CheckOrder fails the test for a gap or a repeat within an epoch, or an epoch
// that comes back. It returns how many epochs there were.
func (c *Client) CheckOrder() int {
	c.tb.Helper()
	updates, _ := c.Updates()
	seen := map[string]bool{}
	for i, u := range updates {
		if seen[u.Epoch] && u.Position != (store.Position{Epoch: updates[i-1].Epoch, Seq: updates[i-1].Seq + 1}) {
			c.tb.Errorf("%v follows %v", u.Position, updates[i-1].Position)
		}
		seen[u.Epoch] = true
	}
	return len(seen)
}
