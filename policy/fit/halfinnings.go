package fit

import (
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
	"leadoff/state"
)

// halfInning is a half-inning that was played to three outs, and would have been at any score.
type halfInning struct {
	half         state.Half
	placed       bool
	left, margin int // as policy.ScoringCell gives them
	runs         int
}

// maxHalfInningRuns caps a half-inning's runs, in case a source has the score wrong.
const maxHalfInningRuns = 30

// halfInningOf summarises one half-inning's plays. It reports false if the half was cut short, or
// would not have been played at another score.
func halfInningOf(rules state.Rules, plays []state.Play) (halfInning, bool) {
	first := plays[0].Before
	last := plays[len(plays)-1].After
	left, margin := policy.ScoringCell(rules, first.Inning, first.ScoreDiff())
	half := halfInning{
		half:   first.Half,
		placed: !first.Second.IsZero(),
		left:   left,
		margin: margin,
		runs:   min(max(last.ScoreDiff()-first.ScoreDiff(), 0), maxHalfInningRuns),
	}
	return half, last.Outs == 3 && alwaysPlayed(rules, &first)
}

// alwaysPlayed reports whether a situation's half-inning goes to three outs at any score.
func alwaysPlayed(rules state.Rules, s *state.Situation) bool {
	return s.Half == state.Top || s.Inning < rules.Innings
}

// priorRuns shrinks a scoring scale toward 1 with the weight of this many runs.
const priorRuns = 200

func (s sample) halfInnings() policy.HalfInnings {
	// Start with one scoreless and one one-run half, so that a fit to few games makes neither
	// certain.
	all := policy.HalfInnings{Top: []int{1, 1}, Bottom: []int{1, 1}, Placed: []int{1, 1}}
	var ordinary []halfInning
	for _, game := range s {
		for _, h := range game.halves {
			counts := &all.Placed
			if !h.placed {
				ordinary = append(ordinary, h)
				counts = &all.Top
				if h.half == state.Bottom {
					counts = &all.Bottom
				}
			}
			*counts = append(*counts, make([]int, max(h.runs+1-len(*counts), 0))...)
			(*counts)[h.runs]++
		}
	}
	usual := map[state.Half]float64{state.Top: meanRuns(all.Top), state.Bottom: meanRuns(all.Bottom)}
	// Scoring is still all zeros, so copying it gives two empty arrays of the right shape.
	scored := all.Scoring
	expected := all.Scoring
	for _, h := range ordinary {
		scored[h.left][h.margin] += float64(h.runs)
		expected[h.left][h.margin] += usual[h.half]
	}
	for left := range all.Scoring {
		for margin := range all.Scoring[left] {
			all.Scoring[left][margin] = scalar.Round((scored[left][margin]+priorRuns)/(expected[left][margin]+priorRuns), 3)
		}
	}
	return all
}

func meanRuns(counts []int) float64 {
	var halves, total int
	for runs, n := range counts {
		halves += n
		total += runs * n
	}
	return float64(total) / float64(halves)
}
