package remote

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"leadoff/internal/base/pause"
)

func TestABodyThatTricklesIsCutOff(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for pause.For(r.Context(), 100*time.Millisecond) == nil {
			_, _ = w.Write([]byte(" "))
			_ = http.NewResponseController(w).Flush()
		}
	}))
	defer server.Close()
	if _, err := Get(t.Context(), server.URL); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestBackoffGrowsWithJitterAndHeedsTheServer(t *testing.T) {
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
