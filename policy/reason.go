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

// factor is one thing that a call rests on.
type factor struct {
	// push is how far it moves success less break-even.
	push float64
	// forGoing and forHolding are its words when it pushes each way.
	forGoing   string
	forHolding string
}

// reason names the factor that pushes hardest toward the better choice, even in a toss-up.
func (s *steal) reason() string {
	factors := slices.Concat(s.factorsOfSuccess(), s.factorsOfBreakEven())
	byPush := func(a, b factor) int { return cmp.Compare(a.push, b.push) }
	if s.light.chance(s.lead) > s.stakes.breakEven() {
		return slices.MaxFunc(factors, byPush).forGoing
	}
	return slices.MinFunc(factors, byPush).forHolding
}

// push is how far an effect on the log-odds has moved success.
func (s *steal) push(effect float64) float64 {
	logOdds := s.light.logOdds(s.lead)
	return glmm.Logistic(logOdds) - glmm.Logistic(logOdds-effect)
}

// throughDiscount is what an effect on going does to the log-odds of success.
func (s *steal) throughDiscount(effect float64) float64 {
	return s.problem.discount(s.component, s.spot, s.matchup.effects[RunnerGoing]-effect) - s.light.discount
}

// ofPlayer is a player's whole effect on the log-odds of success.
func (s *steal) ofPlayer(role Role) float64 {
	effect := &s.matchup.players[role].effect
	return effect[s.component] + s.throughDiscount(effect[RunnerGoing])
}

// ofTerms is the whole effect of some terms' values.
func (s *steal) ofTerms(values term.Set) float64 {
	components := s.problem.model.Components
	return components[s.component].Terms.Effect(&values) + s.throughDiscount(components[RunnerGoing].Terms.Effect(&values))
}

func (s *steal) factorsOfSuccess() []factor {
	hand := factor{s.push(s.ofTerms(s.matchup.hands.Only(term.LeftHander))), "right-hander", "right-hander"}
	if s.matchup.throws == state.Left {
		hand = factor{hand.push, "left-hander", "left-hander"}
	}
	side := s.push(s.ofTerms(s.matchup.hands.Only(term.LeftHandedBatter)))
	return []factor{
		s.runnerFactor(),
		s.leadFactor(),
		hand,
		{side, "batter screens the throw", "catcher has a clear throw"},
		{s.push(s.ofPlayer(Pitcher)), "slow to the plate", "quick to the plate"},
		{s.push(s.ofPlayer(Catcher)), "catcher throws poorly", "catcher throws well"},
	}
}

// runnerFactor names his speed if that is most of it.
func (s *steal) runnerFactor() factor {
	runner := s.matchup.players[Runner]
	whole := s.ofPlayer(Runner) + s.light.shortfall
	bySpeed := runner.bySpeed[StolenBase] + s.throughDiscount(runner.bySpeed[RunnerGoing])
	switch {
	case math.Abs(whole-bySpeed) < math.Abs(bySpeed):
		return factor{s.push(whole), "fast runner", "slow runner"}
	case s.throughDiscount(runner.effect[RunnerGoing]) < whole/2:
		return factor{s.push(whole), "good base stealer", "seldom runs"}
	default:
		return factor{s.push(whole), "good base stealer", "poor base stealer"}
	}
}

// leadFactor takes in the throws that have been made, since they are what lengthens it.
func (s *steal) leadFactor() factor {
	components := s.problem.model.Components
	throws := term.ThrowsMade(s.problem.limit, s.spot.Disengagements)
	byThrows := components[s.component].Disengagements[throws] + s.throughDiscount(components[RunnerGoing].Disengagements[throws])
	lead := factor{s.push(s.light.slope*(s.lead-CentreLead) + byThrows), "long lead", "held to a short lead"}
	if throws > 0 {
		lead.forGoing = "pitcher is short of throws"
	}
	return lead
}

// factorsOfBreakEven start from average players at 0-0, playing for runs, and change one thing at a time.
func (s *steal) factorsOfBreakEven() []factor {
	firstPitch := Spot{Bases: s.spot.Bases, Outs: s.spot.Outs}
	needs := func(p *problem, a *advantage) float64 {
		return inTheSameCount(firstPitch, p.withAverageRunners(a)).breakEven()
	}
	p := s.problem
	plain := needs(p.forRuns(), nil)
	league := needs(p, nil)
	byBatter := league - needs(p, p.advantageOfBatter(s.hitters.batter))
	byPitcher := league - needs(p, p.advantageOf(s.pitcherAlone))
	byOnDeck := league - needs(p, s.advantage) - byBatter - byPitcher
	if s.hitters.onDeck == (hitters{}).onDeck {
		byOnDeck = 0
	}

	k := &p.model.Components[s.component]
	leagueSuccess := glmm.Logistic(k.logOdds(p.limit, firstPitch, CentreLead) - p.discount(s.component, firstPitch, 0))
	byScore := plain - league + s.push(s.ofTerms(s.matchup.score))
	words := wordsOfBases[s.component]
	return append(s.factorsOfPitch(firstPitch),
		factor{leagueSuccess - plain, words.forGoing, words.forHolding},
		s.scoreFactor(byScore),
		batterFactor(byBatter, s.hitters.batter),
		factor{byPitcher, "runs are scarce", "pitcher is hittable"},
		factor{byOnDeck, "weak hitters to come", "big bats to come"},
	)
}

// wordsOfBases are for the league's own margin on each kind of steal.
var wordsOfBases = map[Component]factor{
	StolenBase:     {forGoing: "most steals succeed", forHolding: "an out costs too much"},
	StealOfThird:   {forGoing: "third is there to take", forHolding: "already in scoring position"},
	StealWithThird: {forGoing: "second is often conceded", forHolding: "an out costs too much"},
}

func (s *steal) scoreFactor(push float64) factor {
	f := factor{push, "one run matters", "little to gain at this score"}
	if s.situation.ScoreDiff() < -1 {
		f.forHolding = "one run is not enough"
	}
	if s.problem.objective == state.Runs {
		// The score then counts only through the chance of being safe.
		f.forGoing = "seldom stopped at this score"
	}
	return f
}

// standsOut is the weight from which a hitter is known for an ending.
const standsOut = 1.1

func batterFactor(push float64, batter *batting.Weights) factor {
	f := factor{push, "little power at bat", "good hitter up"}
	if batter != nil && batter.Of(batting.Single) > standsOut {
		f.forGoing = "singles hitter up"
	}
	if batter != nil && batter.Of(batting.HomeRun) > standsOut {
		f.forHolding = "power at bat"
	}
	return f
}

// factorsOfPitch are the count's and the head start's. On a full count they are one, with its own chance of success.
func (s *steal) factorsOfPitch(firstPitch Spot) []factor {
	standing := s.stakes
	standing.headStart = 0
	byCount := inTheSameCount(firstPitch, s.valuer(Exploit)).breakEven() - standing.breakEven()
	byHeadStart := standing.breakEven() - s.stakes.breakEven()

	if s.spot.fullCount() {
		bySuccess := s.push(*s.problem.model.Components[s.component].Terms.At(term.FullCount))
		return []factor{{byCount + byHeadStart + bySuccess, "full count", "full count"}}
	}
	return []factor{
		{byCount, "little to lose in this count", "let him hit in this count"},
		{max(byHeadStart, 0), "head start on contact", ""},
	}
}
