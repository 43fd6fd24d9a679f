// Package stopwatch knows the three times that coaches take, and which readings to believe.
package stopwatch

import (
	"fmt"

	"leadoff/state"
)

// Measure is one of the things that are timed. All its figures are in seconds.
type Measure struct {
	Name string
	// MajorLeague is the time of an average major leaguer.
	MajorLeague float64
	// usual spans the majors to high school.
	usual [2]float64
	// plausible is wider. Beyond it lies a slip of the thumb, or another thing timed.
	plausible [2]float64
}

// The measures. The page's stopwatch has the same ranges, so that it can refuse a reading with no network.
var (
	// Steal is from a runner's first step off his lead until he touches second.
	Steal = Measure{Name: "steal time", MajorLeague: 3.35, usual: [2]float64{3.1, 4.0}, plausible: [2]float64{2.7, 5.5}}
	// Delivery is from a pitcher's first move until the ball is in the mitt.
	Delivery = Measure{Name: "time to the plate", MajorLeague: 1.4, usual: [2]float64{1.2, 1.7}, plausible: [2]float64{0.9, 2.5}}
	// Pop is from the catcher's mitt to the fielder's glove at second.
	Pop = Measure{Name: "pop time", MajorLeague: 1.96, usual: [2]float64{1.9, 2.4}, plausible: [2]float64{1.6, 3.2}}
)

// Check returns a state.Refusal, which gives the usual range, for a time that is not plausible.
func (m Measure) Check(seconds float64) error {
	if seconds >= m.plausible[0] && seconds <= m.plausible[1] {
		return nil
	}
	return state.Refusal(fmt.Sprintf("A %s of %.2f s is not plausible: %.1f to %.1f s is usual, and %.1f to %.1f s is taken.",
		m.Name, seconds, m.usual[0], m.usual[1], m.plausible[0], m.plausible[1]))
}

// ForRole returns what is timed in a tap's role, and its place among a player's times. A batter is timed as a runner.
func ForRole(role string, times *state.Times) (Measure, *float64) {
	switch role {
	case "pitcher":
		return Delivery, &times.Delivery
	case "catcher":
		return Pop, &times.Pop
	default:
		return Steal, &times.Steal
	}
}
