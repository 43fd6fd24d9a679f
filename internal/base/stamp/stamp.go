// Package stamp checks the time stamps on a feed's responses. A cache can serve an old
// response after a newer one, so older responses are ignored. But one wrong stamp in the
// future must not block every correct response after it.
package stamp

import "time"

const (
	// MaxClockSkew is how far the feed's clock may be ahead of ours.
	MaxClockSkew = 5 * time.Minute
	// MaxCacheAge is how old a response from a healthy cache can be, with a margin.
	MaxCacheAge = time.Minute
	// MaxQuiet is how long a game in play can go without a change. A stuck cache responds
	// promptly with the same document, so only this limit detects it.
	MaxQuiet = 6 * time.Minute
)

// InFuture reports whether a stamp is more than MaxClockSkew after now.
func InFuture(stamp, now time.Time) bool {
	return stamp.Sub(now) > MaxClockSkew
}

// Outdated reports whether a response is older than the current one, given their stamps. An
// earlier stamp means that it is, unless the current stamp is shown to be wrong: it is in the
// future, or the response is stamped long before it and yet goes further into the game.
func Outdated(response, current, now time.Time, goesFurther func() bool) bool {
	switch {
	case !response.Before(current):
		return false
	case InFuture(current, now) && !InFuture(response, now):
		return false
	case current.Sub(response) <= MaxCacheAge:
		// A cache may still have a play that has just been retracted.
		return true
	default:
		return !goesFurther()
	}
}
