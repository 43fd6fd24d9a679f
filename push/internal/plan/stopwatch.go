package plan

import (
	"math"
	"sort"

	"leadoff/internal/base/stopwatch"
	"leadoff/state"
)

// Threshold is one runner's advice against a battery that nobody has seen, for a pitcher of one hand.
type Threshold struct {
	// Over is the pitcher's time to the plate plus the catcher's pop time, in seconds, above which his
	// sign is go. It is 0 if either of the next two is set.
	Over   float64
	Always bool
	Never  bool
	// Lead is against the level's average battery.
	Lead float64
}

// StopwatchRow is one runner's thresholds.
type StopwatchRow struct {
	Runner Player
	Right  Threshold
	Left   Threshold
}

// Against returns his threshold against a pitcher of one hand.
func (r StopwatchRow) Against(throws state.Hand) Threshold {
	if throws == state.Left {
		return r.Left
	}
	return r.Right
}

// Stopwatch returns every runner's thresholds. It returns nil for teams with a feed, whose pitchers are known.
func (p *Plan) Stopwatch() []StopwatchRow {
	if !p.isFromRosters() {
		return nil
	}
	rows := make([]StopwatchRow, len(p.Runners))
	for i, runner := range p.Runners {
		rows[i] = StopwatchRow{Runner: runner, Right: p.threshold(runner, state.Right), Left: p.threshold(runner, state.Left)}
	}
	return rows
}

// threshold searches the sums that a stopwatch accepts, to a hundredth. Of two players who are known
// only by their times, the advice depends on nothing but the sum.
func (m *Matchups) threshold(runner Player, throws state.Hand) Threshold {
	s := averageSituation()
	s.First = runner.Player
	s.Throws = throws
	threshold := Threshold{Lead: m.Advise(s).Advice.Lead}

	delivery, pop := stopwatch.Delivery.Plausible, stopwatch.Pop.Plausible
	quickest := hundredths(delivery.Min + pop.Min)
	sums := hundredths(delivery.Max+pop.Max) - quickest + 1
	firstGo := sort.Search(sums, func(extra int) bool {
		s.Pitcher.Time = seconds(hundredths(delivery.Min) + extra/2)
		s.Catcher.Time = seconds(hundredths(pop.Min) + extra - extra/2)
		return m.book.StealCall(s).Sign.Sends()
	})
	switch firstGo {
	case 0:
		threshold.Always = true
	case sums:
		threshold.Never = true
	default:
		threshold.Over = seconds(quickest + firstGo - 1)
	}
	return threshold
}

func hundredths(seconds float64) int { return int(math.Round(100 * seconds)) }

func seconds(hundredths int) float64 { return float64(hundredths) / 100 }
