package statsapi

import (
	"errors"
	"fmt"
	"log/slog"
	"time"

	"leadoff/internal/base/stamp"
)

// clockWrongAfter is how long every answer must come from the future before our own clock is blamed.
const clockWrongAfter = 2 * time.Minute

// errLeap marks an answer that is believed only if the next one bears it out.
var errLeap = errors.New("the answer is stamped further on than the time that has passed")

// leapCheck catches a stamp that runs ahead of the clock, before it is believed.
type leapCheck struct {
	logger *slog.Logger
	// believed is the latest stamp that passed, and doubted the one that did not, if it came since.
	believed sighting
	doubted  sighting
}

// sighting is a stamp, and when it first arrived.
type sighting struct {
	stamp   time.Time
	arrived time.Time
}

// admit returns why an answer's stamp is not to be believed, or nil.
func (c *leapCheck) admit(seen sighting) error {
	if c.isLeap(seen) {
		if err := c.awaitProof(seen); err != nil {
			return err
		}
	} else if c.isDoubting() && !stamp.InFuture(c.doubted.stamp, c.doubted.arrived) {
		// A stamp in the future was logged when it came. This one could not be judged until now.
		c.logger.Warn("bad answer from the feed", "error", errLeap, "stamp", c.doubted.stamp.Format(stampLayout))
	}

	c.doubted = sighting{}
	if !seen.stamp.Equal(c.believed.stamp) {
		c.believed = seen
	}
	return nil
}

func (c *leapCheck) isDoubting() bool {
	return !c.doubted.stamp.IsZero()
}

// isLeap measures from the last stamp as well as from our clock, which a
// machine may have wrong, and which a feed of past games does not keep to.
func (c *leapCheck) isLeap(seen sighting) bool {
	if c.believed.stamp.IsZero() {
		return stamp.InFuture(seen.stamp, seen.arrived)
	}
	feedClock := c.believed.stamp.Add(seen.arrived.Sub(c.believed.arrived))
	isAboutNow := seen.stamp.Sub(seen.arrived).Abs() <= stamp.Leeway
	return stamp.InFuture(seen.stamp, feedClock) && !isAboutNow
}

// awaitProof lets a leap pass when it is repeated, and one into the future only when that lasts.
func (c *leapCheck) awaitProof(seen sighting) error {
	repeated := c.isDoubting() && !seen.stamp.Before(c.doubted.stamp)
	if !repeated {
		c.doubted = seen
	}
	switch {
	case !stamp.InFuture(seen.stamp, seen.arrived) && repeated:
		return nil
	case !stamp.InFuture(seen.stamp, seen.arrived):
		return errLeap
	case seen.arrived.Sub(c.doubted.arrived) < clockWrongAfter:
		return stampedInFuture(seen.stamp)
	default:
		c.logger.Warn("the feed's stamps stay ahead of this machine's clock, which may be slow; believing them")
		return nil
	}
}

func stampedInFuture(at time.Time) error {
	return fmt.Errorf("the answer is stamped %s, in the future", at.Format(stampLayout))
}
