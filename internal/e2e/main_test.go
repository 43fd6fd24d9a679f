//go:build unix

package e2e

import (
	"flag"
	"runtime"
	"strconv"
	"testing"

	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/race"
)

func TestMain(m *testing.M) {
	// These tests mostly wait for clocks and other processes, so several can share a core.
	// Under the race detector they need more CPU. A -parallel flag is parsed later, and overrides this.
	testsPerCore := 4
	if race.Enabled {
		testsPerCore = 2
	}
	if err := flag.Set("test.parallel", strconv.Itoa(testsPerCore*runtime.GOMAXPROCS(0))); err != nil {
		panic(err)
	}
	program.Main(m)
	stopChromium()
}
