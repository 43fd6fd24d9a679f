package remote

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"leadoff/internal/testkit/virtualtime"
)

// trickle responds to one request with a body that never ends, until the client hangs up.
func trickle(conn net.Conn) {
	defer conn.Close()
	if _, err := http.ReadRequest(bufio.NewReader(conn)); err != nil {
		return
	}
	_, err := io.WriteString(conn, "HTTP/1.1 200 OK\r\n\r\n")
	for err == nil {
		time.Sleep(100 * time.Millisecond)
		_, err = io.WriteString(conn, " ")
	}
}

func TestABodyThatTricklesIsCutOff(t *testing.T) {
	virtualtime.Test(t, func(t *testing.T) {
		var server sync.WaitGroup
		defer server.Wait()
		// Virtual time stands still while a goroutine waits on a real socket, so this uses a pipe.
		client.Transport = &http.Transport{
			DialContext: func(context.Context, string, string) (net.Conn, error) {
				near, far := net.Pipe()
				server.Go(func() { trickle(far) })
				return near, nil
			},
		}
		defer func() { client.Transport = nil }()

		start := time.Now()
		_, err := Get(t.Context(), "http://localhost/")
		if !errors.Is(err, context.DeadlineExceeded) || !strings.HasPrefix(err.Error(), "read ") {
			t.Errorf("got %v, want a timeout while reading the body", err)
		}
		if waited := time.Since(start); waited != Timeout {
			t.Errorf("gave up after %s, want %s", waited, Timeout)
		}
	})
}

func TestBackoffGrowsWithJitterAndHonoursRetryAfter(t *testing.T) {
	b, seen := NewBackoff(time.Second, 30*time.Second), map[time.Duration]bool{}
	var last time.Duration
	for range 50 {
		last = b.After(errors.New("failed"))
		seen[last] = true
	}
	if last < 15*time.Second || last > 45*time.Second || len(seen) < 45 {
		t.Errorf("the 50th wait is %s, of %d different ones", last, len(seen))
	}
	for header, want := range map[string]time.Duration{"120": 2 * time.Minute, "99999999999": time.Hour, "Fri, 31 Dec 9999 23:59:59 GMT": time.Hour} {
		if got := b.After(&StatusError{RetryAfter: retryAfter(header)}); got != want {
			t.Errorf("Retry-After %s: %s", header, got)
		}
	}
}
