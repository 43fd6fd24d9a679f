package policy

import (
	"cmp"
	"math"
	"slices"

	"leadoff/policy/glmm"
	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// factor is one contribution to a steal call, and a candidate for its reason.
type factor struct {
	// impact is how much the factor changes success minus break-even.
	impact float64
	// forGoing and forHolding are the reason's text when the factor favours each choice.
	forGoing   string
	forHolding string
}

// reason returns the text of the factor that most favours the better choice, even in a toss-up.
func (s *steal) reason() string {
	factors := slices.Concat(s.successFactors(), s.breakEvenFactors())
	byImpact := func(a, b factor) int { return cmp.Compare(a.impact, b.impact) }
	if s.light.chance(s.lead) > s.stakes.breakEven() {
		return slices.MaxFunc(factors, byImpact).forGoing
	}
	return slices.MinFunc(factors, byImpact).forHolding
}

// impact returns how much an effect on the log-odds has changed the probability of success.
func (s *steal) impact(effect float64) float64 {
	logOdds := s.light.logOdds(s.lead)
	return glmm.Logistic(logOdds) - glmm.Logistic(logOdds-effect)
}

// throughDiscount returns how an effect on going changes the log-odds of success, by way of the
// discount.
func (s *steal) throughDiscount(effect float64) float64 {
	return s.problem.discount(s.component, s.spot, s.matchup.effects[RunnerGoing]-effect) - s.light.discount
}

// playerEffect returns a player's total effect on the log-odds of success.
func (s *steal) playerEffect(role Role) float64 {
	effect := &s.matchup.players[role].effect
	return effect[s.component] + s.throughDiscount(effect[RunnerGoing])
}

// termsEffect returns the total effect of some term values on the log-odds of success.
func (s *steal) termsEffect(values term.Set) float64 {
	components := s.problem.model.Components
	return components[s.component].Terms.Effect(&values) + s.throughDiscount(components[RunnerGoing].Terms.Effect(&values))
}

func (s *steal) successFactors() []factor {
	hand := factor{s.impact(s.termsEffect(s.matchup.hands.Only(term.LeftHander))), "right-hander", "right-hander"}
	if s.matchup.throws == state.Left {
		hand = factor{hand.impact, "left-hander", "left-hander"}
	}
	side := s.impact(s.termsEffect(s.matchup.hands.Only(term.LeftHandedBatter)))
	return []factor{
		s.runnerFactor(),
		s.leadFactor(),
		hand,
		{side, "batter screens the throw", "catcher has a clear throw"},
		{s.impact(s.playerEffect(Pitcher)), "slow to the plate", "quick to the plate"},
		{s.impact(s.playerEffect(Catcher)), "catcher throws poorly", "catcher throws well"},
	}
}

// runnerFactor returns the runner's factor, worded for whichever explains most of it: his speed,
// how seldom he runs, or his record.
func (s *steal) runnerFactor() factor {
	runner := s.matchup.players[Runner]
	whole := s.playerEffect(Runner) + s.light.shortfall
	bySpeed := runner.bySpeed[StolenBase] + s.throughDiscount(runner.bySpeed[RunnerGoing])
	switch {
	case math.Abs(whole-bySpeed) < math.Abs(bySpeed):
		return factor{s.impact(whole), "fast runner", "slow runner"}
	case s.throughDiscount(runner.effect[RunnerGoing]) < whole/2:
		return factor{s.impact(whole), "good base stealer", "seldom runs"}
	default:
		return factor{s.impact(whole), "good base stealer", "poor base stealer"}
	}
}

// leadFactor returns the lead's factor. It includes the throws already made, since they are why the
// lead is longer.
func (s *steal) leadFactor() factor {
	components := s.problem.model.Components
	throws := term.ThrowsMade(s.problem.limit, s.spot.Disengagements)
	byThrows := components[s.component].Disengagements[throws] + s.throughDiscount(components[RunnerGoing].Disengagements[throws])
	lead := factor{s.impact(s.light.slope*(s.lead-CentreLead) + byThrows), "long lead", "held to a short lead"}
	if throws > 0 {
		lead.forGoing = "pitcher is short of throws"
	}
	return lead
}

// breakEvenFactors returns the factors behind the break-even. It starts from average players at 0-0
// playing for runs, and changes one thing at a time.
func (s *steal) breakEvenFactors() []factor {
	firstPitch := Spot{Bases: s.spot.Bases, Outs: s.spot.Outs}
	breakEven := func(p *problem, a *advantage) float64 {
		return stakesWithoutPitch(firstPitch, p.withAverageRunners(a)).breakEven()
	}
	p := s.problem
	baseline := breakEven(p.forRuns(), nil)
	league := breakEven(p, nil)
	byBatter := league - breakEven(p, p.advantageOfBatter(s.hitters.batter))
	byPitcher := league - breakEven(p, p.advantageOf(s.pitcherAlone))
	byOnDeck := league - breakEven(p, s.advantage) - byBatter - byPitcher
	if s.hitters.onDeck == (hitters{}).onDeck {
		byOnDeck = 0
	}

	k := &p.model.Components[s.component]
	leagueSuccess := glmm.Logistic(k.logOdds(p.limit, firstPitch, CentreLead) - p.discount(s.component, firstPitch, 0))
	byScore := baseline - league + s.impact(s.termsEffect(s.matchup.score))
	words := reasonsByComponent[s.component]
	return append(s.pitchFactors(firstPitch),
		factor{leagueSuccess - baseline, words.forGoing, words.forHolding},
		s.scoreFactor(byScore),
		batterFactor(byBatter, s.hitters.batter),
		factor{byPitcher, "runs are scarce", "pitcher is hittable"},
		factor{byOnDeck, "weak hitters to come", "big bats to come"},
	)
}

// reasonsByComponent holds the text for the league's own gap between success and break-even, for
// each kind of steal.
var reasonsByComponent = map[Component]factor{
	StolenBase:     {forGoing: "most steals succeed", forHolding: "an out costs too much"},
	StealOfThird:   {forGoing: "third is there to take", forHolding: "already in scoring position"},
	StealWithThird: {forGoing: "second is often conceded", forHolding: "an out costs too much"},
}

func (s *steal) scoreFactor(impact float64) factor {
	f := factor{impact, "one run matters", "little to gain at this score"}
	if s.situation.ScoreDiff() < -1 {
		f.forHolding = "one run is not enough"
	}
	if s.problem.objective == state.Runs {
		// The score then counts only through the chance of being safe.
		f.forGoing = "seldom stopped at this score"
	}
	return f
}

// notableWeight is the weight above which a reason describes a hitter by that ending.
const notableWeight = 1.1

func batterFactor(impact float64, batter *batting.Weights) factor {
	f := factor{impact, "little power at bat", "good hitter up"}
	if batter != nil && batter.Of(batting.Single) > notableWeight {
		f.forGoing = "singles hitter up"
	}
	if batter != nil && batter.Of(batting.HomeRun) > notableWeight {
		f.forHolding = "power at bat"
	}
	return f
}

// pitchFactors returns the factors for the count and the head start. On a full count they are
// merged, along with that count's own effect on success.
func (s *steal) pitchFactors(firstPitch Spot) []factor {
	standing := s.stakes
	standing.headStart = 0
	byCount := stakesWithoutPitch(firstPitch, s.valuer(Exploit)).breakEven() - standing.breakEven()
	byHeadStart := standing.breakEven() - s.stakes.breakEven()

	if s.spot.fullCount() {
		bySuccess := s.impact(*s.problem.model.Components[s.component].Terms.At(term.FullCount))
		return []factor{{byCount + byHeadStart + bySuccess, "full count", "full count"}}
	}
	return []factor{
		{byCount, "little to lose in this count", "let him hit in this count"},
		{max(byHeadStart, 0), "head start on contact", ""},
	}
}
