// Package stamp judges the time stamps on a feed's answers. Caches make time run
// backwards, so an older answer is ignored. That must not let one false stamp
// from the future shut out every true answer that follows it.
package stamp

import "time"

const (
	// Leeway is how far the feed's clock may be ahead of ours.
	Leeway = 5 * time.Minute
	// LongestCached is how old an answer from a healthy cache can be, with room to spare.
	LongestCached = time.Minute
	// LongestQuiet is how long a game in play can go without a change. A cache that
	// is stuck answers promptly with the same document, so only this catches it.
	LongestQuiet = 6 * time.Minute
)

// InFuture reports whether a stamp is later than a difference of clocks explains.
func InFuture(stamp, now time.Time) bool {
	return stamp.Sub(now) > Leeway
}

// Outdated reports whether an answer is older than the one held. An earlier stamp
// says so, unless the stamp held is shown to be false: it is in the future, or the
// answer is stamped long before it and yet goes further into the game.
func Outdated(answer, held, now time.Time, goesFurther func() bool) bool {
	switch {
	case !answer.Before(held):
		return false
	case InFuture(held, now) && !InFuture(answer, now):
		return false
	case held.Sub(answer) <= LongestCached:
		// A cache may still have a play that has just been taken back.
		return true
	default:
		return !goesFurther()
	}
}
