package policy

import (
	"math"

	"leadoff/policy/glmm"
	"leadoff/policy/internal/average"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// Success is measured on the attempts that runners chose to make, which flatters one who is
// told to go. After throws over, runners go more often and do worse at the same lead.
const (
	// discountSlope is how much worse, in log-odds of being safe for one of going. It is loosely known.
	discountSlope = 0.14
	// greenLightRate is the share of pitches that a runner with the green light goes on: about one to a batter.
	greenLightRate = 0.25
	// thirdForSecond is how many tries at third there are for one at second, on as many pitches.
	thirdForSecond = 0.25
)

// greenLight is the chance of being safe for a runner who is told to go, in log-odds.
type greenLight struct {
	// atCentre is that of the attempts that he would choose, at CentreLead.
	atCentre float64
	slope    float64
	discount float64
	// shortfall is the part of atCentre that he is taken to lack on a steal other than the paper's.
	shortfall float64
	// doubt is the standard error of atCentre.
	doubt float64
}

func (a *answer) greenLight(c Component, spot Spot) greenLight {
	m := a.problem.model
	k := &m.Components[c]
	limit := a.problem.limit
	runner := a.matchup.players[Runner]

	g := greenLight{
		atCentre: k.logOdds(limit, spot, CentreLead) + a.matchup.effects[c] + k.rulesEffect(limit, Exploit),
		slope:    k.slope(term.ThrowsMade(limit, spot.Disengagements)),
		discount: a.problem.discount(c, spot, a.matchup.effects[RunnerGoing]),
		doubt:    math.Sqrt(k.InterceptError*k.InterceptError + a.matchup.variance(c)),
	}
	if c != StolenBase && runner.evidence != state.Timed {
		// The other steals are too few to tell runners apart, and poor runners try them only
		// when they are given away. So one who is poor at stealing second is as poor at these.
		g.shortfall = min(runner.effect[StolenBase], 0)
		g.atCentre += g.shortfall
	}
	return g
}

// discount grows with how much more often the green light would send a runner than he goes
// by himself, given his matchup's effect on going. The paper has none.
func (p *process) discount(c Component, spot Spot, effect float64) float64 {
	if p.model.Paper {
		return 0
	}
	// Runners go more in some counts. That is set aside unless the chance of success has a term for the count.
	if hasOwnTerm := c == StolenBase && spot.fullCount(); !hasOwnTerm {
		spot.Balls = 0
		spot.Strikes = 0
	}
	k := &p.model.Components[RunnerGoing]
	going := k.logOdds(p.limit, spot, CentreLead) + effect + k.rulesEffect(p.limit, Exploit)
	if spot.Bases.Stealer() == state.Second {
		going += math.Log(thirdForSecond)
	}
	return discountSlope * max(average.Logit(greenLightRate)-going, 0)
}

func (g greenLight) logOdds(lead float64) float64 {
	return g.atCentre + g.slope*(lead-CentreLead) - g.discount
}

func (g greenLight) chance(lead float64) float64 {
	return glmm.Logistic(g.logOdds(lead))
}
