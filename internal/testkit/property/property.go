// Package property runs property tests from a fixed seed, so that a failure
// always repeats. -rapid.seed and -rapid.checks search further.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

func init() {
	if err := flag.Set("rapid.seed", "2023"); err != nil {
		panic(err)
	}
}

// Check calls rapid.Check. Importing this package is what fixes the seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}
