// Package virtualtime runs tests on testing/synctest's clock, safely under the race detector too.
package virtualtime

import (
	"runtime"
	"testing"
	"testing/synctest"

	"leadoff/internal/testkit/race"
)

// Test is synctest.Test. Under the race detector it first limits the process to one running goroutine.
//
// Go 1.26 fires a timer that is already due on the thread of whoever reads it, but gives all of
// a test's timers one race context. Two that fire at once crash the runtime. The detector finds
// races by what is synchronised, so it still finds them on one thread.
func Test(t *testing.T, test func(*testing.T)) {
	t.Helper()
	if race.Enabled {
		// The limit is never lifted, since a parallel test may still need it.
		runtime.GOMAXPROCS(1)
	}
	synctest.Test(t, test)
}
