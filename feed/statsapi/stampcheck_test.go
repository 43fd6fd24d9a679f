package statsapi

import (
	"log/slog"
	"testing"
	"time"
)

func TestAStampJumpIsAcceptedOnceConfirmed(t *testing.T) {
	t.Parallel()
	now := time.Now()
	c := stampCheck{logger: slog.New(slog.DiscardHandler)}
	for _, step := range []struct {
		why            string
		stamp, arrived time.Duration
		accepted       bool
	}{
		{"the first response is hours old", -9 * time.Hour, 0, true},
		{"the next jumps ahead, though not to the present", -5 * time.Hour, time.Second, false},
		{"it is repeated", -5 * time.Hour, 2 * time.Second, true},
		{"one jumps to the present", 0, 3 * time.Second, true},
		{"one is in the future", time.Hour, 4 * time.Second, false},
		{"it is repeated, which is not enough", time.Hour, 5 * time.Second, false},
		{"that lasts, so our clock is slow", time.Hour + clockWrongAfter, 5*time.Second + clockWrongAfter, true},
		{"the feed keeps its own time through a long delay", 3 * time.Hour, 2 * time.Hour, true},
	} {
		err := c.check(observedStamp{stamp: now.Add(step.stamp), arrived: now.Add(step.arrived)})
		if (err == nil) != step.accepted {
			t.Fatalf("%s: got %v", step.why, err)
		}
	}
}
