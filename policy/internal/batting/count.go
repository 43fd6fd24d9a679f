package batting

import "leadoff/state"

// CountAfter returns the count that a call leads to, which is 0-0 for a new batter.
func CountAfter(balls, strikes int, call state.Call) (newBalls, newStrikes int, newBatter bool) {
	switch call {
	case state.Ball:
		balls++
	case state.Strike:
		strikes++
	case state.Foul:
		strikes = min(strikes+1, 2)
	case state.InPlay:
		return 0, 0, true
	}
	if balls > 3 || strikes > 2 {
		return 0, 0, true
	}
	return balls, strikes, false
}

// basesRank orders the bases as one plate appearance can pass through them:
// runners move up, score or are put out, and nobody joins them.
var basesRank = [8]int{0b111: 0, 0b011: 1, 0b101: 2, 0b110: 3, 0b001: 4, 0b010: 5, 0b100: 6, 0b000: 7}

// Progress returns a number that never decreases during a plate appearance, and stays equal only if
// nothing has changed. That ordering lets a plate appearance be solved in one backward pass.
func Progress(bases state.Bases, outs, balls, strikes int) int {
	return ((outs*4+balls)*3+strikes)*len(basesRank) + basesRank[bases]
}

// GoesForward reports whether a play between two points of progress can be part of a plate appearance.
func GoesForward(from, to, runs int) bool {
	return to > from || to == from && runs == 0
}
