package policy

import (
	"math"
	"slices"
	"sync"

	"leadoff/policy/glmm"
	"leadoff/state"
)

// Leads run from 0 to 20 feet in tenths; a step is an index into them.
const leadSteps = 201

func feet(step int) float64 { return float64(step) / 10 }

// Mode is how the pitcher is taken to behave.
type Mode int

// The modes.
const (
	// Exploit is the paper's one-player MDP: pitchers throw over as they have been seen to.
	Exploit Mode = iota
	// Equilibrium is its two-player game: the pitcher sees the lead and does his best.
	Equilibrium
	modes
)

// edge is a transition with the limit applied.
type edge struct {
	to, runs int
	p        float64
}

// game is a model under one disengagement limit.
type game struct {
	model *Model
	limit state.Limit

	// decisions and passive are the spots with and without a lead to choose,
	// each from the highest index down.
	decisions, passive []Spot
	slot               [spots + 1]int // in decisions, or -1
	edges              [spots][Other + 1][]edge

	// leadOdds is what each step multiplies a component's odds by.
	leadOdds [PaperComponents][leadSteps]float64
	// spotOdds is each decision's odds at CentreLead, before game.effect.
	spotOdds [][PaperComponents]float64

	forRuns     func() *stage
	scoreless   func() *reduction
	sensitivity func() [][modes][PaperComponents]float64
}

func (m *Model) game(limit state.Limit) *game {
	return m.games.get(limit, func() *game { return newGame(m, limit) })
}

func newGame(m *Model, limit state.Limit) *game {
	g := &game{model: m, limit: limit}
	for i := range g.slot {
		g.slot[i] = -1
	}
	for _, from := range slices.Backward(slices.Collect(Spots(limit))) {
		for _, outcome := range from.Outcomes() {
			for _, t := range m.transitions(from, outcome) {
				to, runs, _ := t.follow(from, limit)
				g.edges[from.index()][outcome] = append(g.edges[from.index()][outcome], edge{to.index(), runs, t.P})
			}
		}
		if !from.Decides() {
			g.passive = append(g.passive, from)
			continue
		}
		var odds [PaperComponents]float64
		for c := range PaperComponents {
			odds[c] = math.Exp(g.logOdds(m.averageMatchup(), Equilibrium, c, from, CentreLead))
		}
		g.slot[from.index()] = len(g.decisions)
		g.decisions, g.spotOdds = append(g.decisions, from), append(g.spotOdds, odds)
	}
	for c := range PaperComponents {
		for step := range leadSteps {
			g.leadOdds[c][step] = math.Exp(m.Components[c].Lead * (feet(step) - CentreLead))
		}
	}
	g.forRuns = sync.OnceValue(func() *stage { return newStage(reduce(g, false), state.Runs, runsPayoff) })
	g.scoreless = sync.OnceValue(func() *reduction { return reduce(g, true) })
	g.sensitivity = sync.OnceValue(g.measureSensitivity)
	return g
}

// logOdds is a component's linear predictor. Under a limit of one, nobody has
// been measured, so players are taken to act as major leaguers do with as many
// free throws left.
func (g *game) logOdds(players matchup, mode Mode, c Component, s Spot, lead float64) float64 {
	k, used := &g.model.Components[c], 0
	if g.limit != state.NoLimit {
		used = s.Disengagements + int(state.TwoFree-g.limit)
	}
	return k.Intercept + k.Outs[s.Outs] + k.Balls[s.Balls] + k.Strikes[s.Strikes] + k.Disengagements[used] +
		k.Lead*(lead-CentreLead) + g.effect(players, mode, c)
}

// effect is the part of the log-odds that is the same in every spot. Without a
// limit, Exploit plays against the league of 2022, the last measured so;
// Equilibrium changes the rule and nothing else.
func (g *game) effect(players matchup, mode Mode, c Component) float64 {
	if g.limit == state.NoLimit && mode == Exploit {
		return players.effect(c) + g.model.Components[c].NoLimit
	}
	return players.effect(c)
}

// chances are the paper's five probabilities at one spot and lead, by Component.
type chances [PaperComponents]float64

func (g *game) chances(players matchup, mode Mode, s Spot, lead float64) chances {
	var p chances
	for c := range PaperComponents {
		p[c] = glmm.Logistic(g.logOdds(players, mode, c, s, lead))
	}
	return p
}

// byOutcome holds a number for each of the six outcomes.
type byOutcome [outcomes]float64

// throwAndPitch returns the expectation of q if the pitcher throws over, and if he pitches.
func (p *chances) throwAndPitch(q *byOutcome) (throw, pitch float64) {
	throw = mix(p[PickoffSuccess], q[PickedOff], q[BackSafely])
	going := mix(p[BatterInterruption], q[Interrupted], mix(p[StolenBase], q[Stole], q[Caught]))
	return throw, mix(p[RunnerGoing], going, q[Stayed])
}

// worth returns the value of the lead that p was taken at, given the outcomes' values.
func (p *chances) worth(q *byOutcome, mode Mode) float64 {
	throw, pitch := p.throwAndPitch(q)
	if mode == Equilibrium {
		return min(throw, pitch)
	}
	return mix(p[PickoffAttempt], throw, pitch)
}

// mix is a with probability p, and otherwise b.
func mix(p, a, b float64) float64 { return b + p*(a-b) }

// odds are a matchup's chances laid out so that taking one needs no exponential.
type odds struct {
	*game
	players         [PaperComponents]float64
	pickoff, stolen [leadSteps]float64
}

func (g *game) odds(players matchup, mode Mode) *odds {
	o := &odds{game: g}
	for c := range PaperComponents {
		o.players[c] = math.Exp(g.effect(players, mode, c))
	}
	for step := range leadSteps {
		o.pickoff[step], o.stolen[step] = o.chance(PickoffSuccess, 0, step), o.chance(StolenBase, 0, step)
	}
	return o
}

func (o *odds) chance(c Component, slot, step int) float64 {
	odds := o.spotOdds[slot][c] * o.players[c] * o.leadOdds[c][step]
	return odds / (1 + odds)
}

// at is game.chances for a decision's slot and a step.
func (o *odds) at(slot, step int) chances {
	return chances{
		o.chance(PickoffAttempt, slot, step), o.pickoff[step],
		o.chance(RunnerGoing, slot, step), o.chance(BatterInterruption, slot, step), o.stolen[step],
	}
}
