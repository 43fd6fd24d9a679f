package statsapi

import (
	"errors"
	"fmt"
	"log/slog"
	"time"

	"leadoff/internal/base/stamp"
)

// clockWrongAfter is how long responses must be stamped in the future before our own clock is
// assumed to be slow.
const clockWrongAfter = 2 * time.Minute

// errStampJump marks a response whose time stamp jumped ahead. It is accepted only if the next one
// confirms it.
var errStampJump = errors.New("the response is stamped further ahead than the elapsed time allows")

// stampCheck rejects a time stamp that jumps ahead of the clock, until it is confirmed. Accepting
// a false one could make later responses look out of date.
type stampCheck struct {
	logger *slog.Logger
	// accepted is the latest stamp that passed. suspect is a later one that is awaiting confirmation,
	// if any.
	accepted observedStamp
	suspect  observedStamp
}

// observedStamp is a time stamp, and when it first arrived.
type observedStamp struct {
	stamp   time.Time
	arrived time.Time
}

// check returns an error if a response's time stamp should not be accepted.
func (c *stampCheck) check(seen observedStamp) error {
	if c.isJump(seen) {
		if err := c.confirm(seen); err != nil {
			return err
		}
	} else if c.hasSuspect() && !stamp.InFuture(c.suspect.stamp, c.suspect.arrived) {
		// A future stamp was logged when it arrived. This one is only now known to be false.
		c.logger.Warn("bad response from the feed", "error", errStampJump, "stamp", c.suspect.stamp.Format(stampLayout))
	}

	c.suspect = observedStamp{}
	if !seen.stamp.Equal(c.accepted.stamp) {
		c.accepted = seen
	}
	return nil
}

func (c *stampCheck) hasSuspect() bool {
	return !c.suspect.stamp.IsZero()
}

// isJump reports whether a stamp is too far ahead. It measures from the last stamp as well as from
// our clock, since our clock may be wrong and the feed may be serving a past game.
func (c *stampCheck) isJump(seen observedStamp) bool {
	if c.accepted.stamp.IsZero() {
		return stamp.InFuture(seen.stamp, seen.arrived)
	}
	feedClock := c.accepted.stamp.Add(seen.arrived.Sub(c.accepted.arrived))
	isAboutNow := seen.stamp.Sub(seen.arrived).Abs() <= stamp.MaxClockSkew
	return stamp.InFuture(seen.stamp, feedClock) && !isAboutNow
}

// confirm returns nil once a jump is confirmed: by being repeated, or, if it is in the future, by
// lasting for clockWrongAfter.
func (c *stampCheck) confirm(seen observedStamp) error {
	repeated := c.hasSuspect() && !seen.stamp.Before(c.suspect.stamp)
	if !repeated {
		c.suspect = seen
	}
	switch {
	case !stamp.InFuture(seen.stamp, seen.arrived) && repeated:
		return nil
	case !stamp.InFuture(seen.stamp, seen.arrived):
		return errStampJump
	case seen.arrived.Sub(c.suspect.arrived) < clockWrongAfter:
		return stampedInFuture(seen.stamp)
	default:
		c.logger.Warn("the feed's time stamps stay ahead of this machine's clock, which may be slow; accepting them")
		return nil
	}
}

func stampedInFuture(at time.Time) error {
	return fmt.Errorf("the response is stamped %s, in the future", at.Format(stampLayout))
}
