package policy

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// hitters are the people who decide how a half-inning's plate appearances end.
// Each is nil if he is the league's, so the zero value is the league itself.
type hitters struct {
	batter  *batting.Weights
	onDeck  [state.LineupLength]*batting.Weights
	pitcher *batting.Weights
}

func (m *Model) hittersOf(s state.Situation) hitters {
	h := hitters{batter: m.batters[s.Batter.ID], pitcher: m.pitchers[s.Pitcher.ID]}
	for i, hitter := range s.OnDeck.Hitters() {
		h.onDeck[i] = m.batters[hitter.ID]
	}
	return h
}

// stillIn is the chance that the batter's pitcher faces each later hitter who comes up in the half-inning, in 2022 to 2024.
var stillIn = [1 + state.LineupLength]float64{1, 0.97, 0.92, 0.85, 0.76, 0.65, 0.53, 0.41, 0.29}

// weights are those of the hitter who comes up so many places after the batter, against the
// pitcher. The later that is, the likelier that the league's reliever has taken over.
func (h *hitters) weights(later int) batting.Weights {
	hitter := h.batter
	if later > 0 {
		hitter = h.onDeck[later-1]
	}
	return cmp.Or(hitter, &batting.Even).Against(cmp.Or(h.pitcher, &batting.Even), stillIn[later])
}

// batterEvidence is what the model's view of a hitter rests on.
func (m *Model) batterEvidence(hitter state.Player) state.Evidence {
	madeUp := hitter.ID < 0 && hitter.ID >= averageID
	switch {
	case !m.hasHitters():
		return state.LeagueOnly
	case madeUp:
		return state.Reference
	case m.batters[hitter.ID] != nil:
		return state.OwnRecord
	default:
		return state.LeagueOnly
	}
}

func (m *Model) indexHitters() {
	if !m.hasHitters() {
		return
	}
	m.batters = map[int]*batting.Weights{}
	m.pitchers = map[int]*batting.Weights{}
	for i := range m.Players {
		player := &m.Players[i]
		if player.Batting.Total() > 0 {
			m.batters[player.ID] = new(m.League.OfBatter(&player.Batting))
		}
		if player.Pitching.Total() > 0 {
			m.pitchers[player.ID] = new(m.League.OfPitcher(&player.Pitching))
		}
	}
	m.indexPercentileBatters()
}

// percentileBand is how far each way from a percentile its hitters are gathered, so that it has no one man's quirks.
const percentileBand = 0.05

// indexPercentileBatters gives each percentile the mean weights of the hitters near it, by plate appearances.
func (m *Model) indexPercentileBatters() {
	type hitter struct {
		weights     *batting.Weights
		appearances float64
		rank        float64
	}
	var ranked []hitter
	total := 0.0
	for i := range m.Players {
		player := &m.Players[i]
		if weights := m.batters[player.ID]; weights != nil {
			ranked = append(ranked, hitter{weights, player.Batting.Total(), m.League.Production(weights)})
			total += player.Batting.Total()
		}
	}
	slices.SortStableFunc(ranked, func(a, b hitter) int { return cmp.Compare(a.rank, b.rank) })

	for percentile := 1; percentile < 100 && total > 0; percentile++ {
		centre := float64(percentile) / 100
		reach := min(percentileBand, centre, 1-centre)
		var mean batting.Weights
		below := 0.0
		for _, h := range ranked {
			above := below + h.appearances/total
			overlap := min(above, centre+reach) - max(below, centre-reach)
			for ending, weight := range h.weights {
				mean[ending] += weight * max(overlap, 0) / (2 * reach)
			}
			below = above
		}
		m.batters[-percentile] = &mean
	}
}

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

// lineup is what some hitters make of the rest of a half-inning, whatever is played for.
// After the batter and those on deck, the league takes over on both sides.
type lineup struct {
	chain *chain
	// batter is his weights against the pitcher, and after is what is scored once he is done.
	batter batting.Weights
	after  *runsToCome
}

// newLineup returns nil for the league's own hitters and pitcher.
func (m *Model) newLineup(h hitters) *lineup {
	if h == (hitters{}) {
		return nil
	}
	c := m.chain()
	after := new(*c.league)
	var spare runsToCome
	for later := len(h.onDeck); later > 0; later-- {
		c.bat(new(h.weights(later)), after, &spare)
		*after = spare
	}
	return &lineup{chain: c, batter: h.weights(0), after: after}
}

// mostRunsInATurn is the batter and three runners.
const mostRunsInATurn = 4

// startValues is what each start is worth in one problem, by the runs that were scored on the way to it.
type startValues [starts + 1][mostRunsInATurn + 1]float64

func (v *startValues) at(start, runs int) float64 {
	return v[start][min(runs, mostRunsInATurn)]
}

func (p *problem) startValues(toCome *runsToCome) *startValues {
	var atTheEnd [mostRunsInATurn + countedRuns + 1]float64
	for runs := range atTheEnd {
		atTheEnd[runs] = p.atTheEnd(runs)
	}

	var values startValues
	for start := range toCome {
		for scored := range mostRunsInATurn + 1 {
			// Each run that fails to come takes its own worth from that of the biggest inning.
			value := atTheEnd[scored+countedRuns]
			for runs, atMost := range toCome[start] {
				value -= atMost * (atTheEnd[scored+runs+1] - atTheEnd[scored+runs])
			}
			values[start][scored] = value
		}
	}
	return &values
}

// advantage is what a lineup adds to the league's hitters in one problem, with runners who do as
// the league's do. It is added to a matchup's values. A nil advantage is the league's own.
type advantage struct {
	*lineup
	own    *startValues
	league *startValues
}

func (p *problem) advantageOf(l *lineup) *advantage {
	if l == nil {
		return nil
	}
	return &advantage{lineup: l, own: p.startValues(l.after), league: p.leagueStarts()}
}

// advantageOfBatter is the advantage of one batter, with the league's hitters behind him.
func (p *problem) advantageOfBatter(batter *batting.Weights) *advantage {
	if batter == nil {
		return nil
	}
	c := p.model.chain()
	alone := &lineup{chain: c, batter: *batter, after: c.league}
	return &advantage{lineup: alone, own: p.leagueStarts(), league: p.leagueStarts()}
}

// after is the advantage once an edge has been taken.
func (a *advantage) after(e edge) float64 {
	switch {
	case a == nil, e.to == inningOver:
		return 0
	case e.result.Ends():
		start := startOf(e.to)
		return a.own.at(start, e.runs) - a.league.at(start, e.runs)
	}

	var own, league float64
	for _, exit := range a.chain.exits[withoutDisengagements(e.to)] {
		runs := e.runs + int(exit.runs)
		own += exit.p * a.batter.Of(exit.ending) * a.own.at(int(exit.to), runs)
		league += exit.p * a.league.at(int(exit.to), runs)
	}
	return own/a.chain.expectedWeight(&a.batter, e.to) - league
}

// tilt is chain.tilt for the lineup's batter.
func (a *advantage) tilt(e edge) float64 {
	if a == nil {
		return 1
	}
	return a.chain.tilt(&a.batter, e)
}

// valuer says what it is worth to take an edge.
type valuer func(edge) float64

// withAverageRunners values edges for a lineup, and a runner and battery who are the league's.
func (p *problem) withAverageRunners(a *advantage) valuer {
	return func(e edge) float64 { return p.worthOf(e, p.average[Exploit]) + a.after(e) }
}
