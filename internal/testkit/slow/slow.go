// Package slow marks the tests that `make test` leaves to `make test-slow`.
package slow

import "testing"

// Test skips a test under -short. Call it first in one that refits a season,
// runs a large simulation, or sweeps the corpus.
func Test(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("slow: `make test-slow` runs it")
	}
}
