// Package eventually lets tests wait for what happens in other goroutines and processes.
package eventually

import (
	"testing"
	"time"

	"leadoff/internal/testkit/race"
)

// Timeout is how long a test waits for anything. It is generous, because only a failing test waits that long.
var Timeout = timeout()

func timeout() time.Duration {
	const usual = 40 * time.Second
	if race.Enabled {
		// A test that solves a whole game takes about four times as long under the race detector.
		return 4 * usual
	}
	return usual
}

// True polls until condition returns true. After Timeout it stops the test, and says what it waited for.
func True(tb testing.TB, what string, condition func() bool) {
	tb.Helper()
	const maxInterval = 25 * time.Millisecond
	deadline := time.Now().Add(Timeout)
	for interval := time.Millisecond; !condition(); interval = min(2*interval, maxInterval) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting for %s", what)
		}
		time.Sleep(interval)
	}
}
