package policy

import (
	"gonum.org/v1/gonum/floats"

	"leadoff/state"
)

// widestDiff is the lead at which a game counts as settled.
const widestDiff = 15

// winTable is the batting side's chance of winning once a half-inning is over,
// with every later one drawn from the league's run distributions.
type winTable struct {
	rules state.Rules
	// after is by inning, half and the batting side's lead. All extra innings are alike.
	after [][2][2*widestDiff + 1]float64
}

func halfIndex(half state.Half) int {
	if half == state.Bottom {
		return 1
	}
	return 0
}

func (t *winTable) afterHalf(inning int, half state.Half, diff int) float64 {
	inning = min(inning, t.rules.Innings+1)
	diff = clamp(diff, -widestDiff, widestDiff)
	return t.after[inning][halfIndex(half)][diff+widestDiff]
}

// runShares returns the chance of each number of runs in a half-inning that the
// batting side starts with a lead of diff. Home advantage is the difference
// between tops and bottoms.
func (m *Model) runShares(rules state.Rules, inning int, half state.Half, diff int) []float64 {
	left, margin := ScoringCell(rules, inning, diff)
	counts := m.HalfInnings.Top
	scale := m.HalfInnings.Scoring[left][margin]
	if inning > rules.Innings && rules.PlacedRunner {
		// These were counted in tops only, since a walk-off cuts a bottom short.
		counts = m.HalfInnings.Placed
		scale = 1
	} else if half == state.Bottom {
		counts = m.HalfInnings.Bottom
	}
	shares := make([]float64, len(counts))
	for runs, count := range counts {
		shares[runs] = float64(count)
	}
	scoring := shares[1:]
	floats.Scale(min(scale/floats.Sum(shares), 0.99/floats.Sum(scoring)), scoring)
	shares[0] = 1 - floats.Sum(scoring)
	return shares
}

func (m *Model) newWinTable(rules state.Rules) *winTable {
	extra := rules.Innings + 1
	t := &winTable{rules: rules, after: make([][2][2*widestDiff + 1]float64, extra+1)}

	// An extra inning is played again until somebody wins it.
	var homeWins, ties float64
	for away, p := range m.runShares(rules, extra, state.Top, 0) {
		for home, q := range m.runShares(rules, extra, state.Bottom, -away) {
			if home > away {
				homeWins += p * q
			} else if home == away {
				ties += p * q
			}
		}
	}
	losesFrom := func(inning int, half state.Half, diff int) float64 {
		wins := 0.0
		for runs, share := range m.runShares(rules, inning, half, diff) {
			wins += share * t.afterHalf(inning, half, diff+runs)
		}
		return 1 - wins
	}
	for inning := extra; inning >= 1; inning-- {
		last := inning >= rules.Innings
		top := &t.after[inning][halfIndex(state.Top)]
		bottom := &t.after[inning][halfIndex(state.Bottom)]
		for diff := -widestDiff; diff <= widestDiff; diff++ {
			switch {
			case !last:
				bottom[diff+widestDiff] = losesFrom(inning+1, state.Top, -diff)
			case diff > 0:
				bottom[diff+widestDiff] = 1
			case diff == 0:
				bottom[diff+widestDiff] = homeWins / (1 - ties)
			}
		}
		for diff := -widestDiff; diff <= widestDiff; diff++ {
			top[diff+widestDiff] = losesFrom(inning, state.Bottom, -diff)
		}
	}
	return t
}
