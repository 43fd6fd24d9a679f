package policy

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// plainFrequencies is the process in which all runners do as the league's have been seen to.
var plainFrequencies = processKey{limit: state.NoLimit, bases: noBases}

// A start is the bases and outs that a batter comes up to.
const (
	starts = 3 * 8
	// noStart stands for the third out.
	noStart = starts
)

// startOf takes the index of a spot.
func startOf(i int) int {
	s := spotAt(i)
	return s.Outs*8 + int(s.Bases)
}

func spotOfStart(start int) Spot {
	return Spot{Bases: state.Bases(start % 8), Outs: start / 8}
}

// exit is one way for a plate appearance to end, with the runs scored on the way.
type exit struct {
	to   uint8 // a start
	runs uint8
	// ending is batting.None if a runner makes the third out first.
	ending batting.Result
}

type exitChance struct {
	exit
	p float64
}

// chain is the Markov chain over plate appearances. A hitter enters it through his
// weights: each exit's chance is the league's times his weight for its ending, over their sum.
type chain struct {
	// exits and endings are the league's chances from each spot without disengagements.
	// Exits that differ only in their ending are next to each other.
	exits   [spots + 1][]exitChance
	endings [spots + 1][batting.Results]float64
	// league is what the league's hitters score.
	league *runsToCome
}

// countedRuns is how many more runs in a half-inning the chain tells apart. A bigger inning counts as that many.
const countedRuns = 9

// runsToCome has, for each start, the chance that no more than each number of runs is still to score.
type runsToCome [starts + 1][countedRuns]float64

func (m *Model) newChain() *chain {
	c := &chain{}
	ordered := slices.Collect(Spots(state.NoLimit))
	slices.SortFunc(ordered, func(a, b Spot) int { return cmp.Compare(b.progress(), a.progress()) })
	for _, spot := range ordered {
		c.addExits(spot, m.transitions(spot, Other))
	}

	c.league = &runsToCome{}
	for change := math.Inf(1); change > tolerance/100; {
		earlier := new(runsToCome)
		c.bat(&batting.Even, c.league, earlier)
		change = earlier.distance(c.league)
		c.league = earlier
	}
	return c
}

// addExits needs those of every spot that is further on in a plate appearance.
func (c *chain) addExits(from Spot, transitions []Transition) {
	chances := map[exit]float64{}
	leaves := 1.0
	for _, t := range transitions {
		to, runs, _ := plainFrequencies.follow(from, t.Change)
		switch {
		case t.NewBatter:
			chances[exit{to: uint8(startOf(to.index())), runs: uint8(runs), ending: t.Result}] += t.P
		case to.Outs >= 3:
			chances[exit{to: noStart, runs: uint8(runs)}] += t.P
		case to == from:
			leaves -= t.P
		default:
			for _, later := range c.exits[to.index()] {
				later.runs = uint8(min(int(later.runs)+runs, countedRuns))
				chances[later.exit] += t.P * later.p
			}
		}
	}

	i := from.index()
	for _, e := range slices.SortedFunc(maps.Keys(chances), compareExits) {
		c.exits[i] = append(c.exits[i], exitChance{exit: e, p: chances[e] / leaves})
		c.endings[i][e.ending] += chances[e] / leaves
	}
}

func compareExits(a, b exit) int {
	return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.runs, b.runs), cmp.Compare(a.ending, b.ending))
}

// withoutDisengagements takes and returns the index of a spot.
func withoutDisengagements(i int) int {
	return i - spotAt(i).Disengagements*8
}

// expectedWeight is that of the ending which is yet to come from a spot.
func (c *chain) expectedWeight(w *batting.Weights, spot int) float64 {
	endings := &c.endings[withoutDisengagements(spot)]
	sum := endings[batting.None]
	for ending, weight := range w {
		sum += weight * endings[int(batting.Walk)+ending]
	}
	return sum
}

// tilt is how much likelier an edge is for a hitter, up to a factor that its cell shares.
// It carries his weights back through the count, so one who seldom walks seldom gets to three balls.
func (c *chain) tilt(w *batting.Weights, e edge) float64 {
	if e.result.Ends() || e.to == inningOver {
		return w.Of(e.result)
	}
	return c.expectedWeight(w, e.to)
}

// bat sets before to the runs to come with a hitter up, given those after him.
func (c *chain) bat(w *batting.Weights, after, before *runsToCome) {
	for start := range starts {
		spot := spotOfStart(start).index()
		scale := 1 / c.expectedWeight(w, spot)
		var atMost [countedRuns]float64
		exits := c.exits[spot]
		p := 0.0
		for i, e := range exits {
			p += e.p * w.Of(e.ending)
			if next := i + 1; next < len(exits) && exits[next].to == e.to && exits[next].runs == e.runs {
				continue
			}
			later := &after[e.to]
			for runs := int(e.runs); runs < countedRuns; runs++ {
				atMost[runs] += p * scale * later[runs-int(e.runs)]
			}
			p = 0
		}
		before[start] = atMost
	}
	for runs := range countedRuns {
		before[noStart][runs] = 1
	}
}

func (r *runsToCome) distance(other *runsToCome) float64 {
	largest := 0.0
	for start := range r {
		for runs := range countedRuns {
			largest = max(largest, math.Abs(r[start][runs]-other[start][runs]))
		}
	}
	return largest
}
