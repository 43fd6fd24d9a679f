// Package eventually lets tests wait for what happens in other goroutines and processes.
package eventually

import (
	"testing"
	"time"
)

// Patience is generous, because it only matters when a test is about to fail.
const Patience = 40 * time.Second

// True waits until holds returns true, and otherwise fails the test with what it awaited.
func True(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	for deadline, wait := time.Now().Add(Patience), time.Millisecond; !holds(); wait = min(2*wait, 25*time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting for %s", what)
		}
		time.Sleep(wait)
	}
}
