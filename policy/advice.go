package policy

import (
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
)

const (
	// nearlyAsGood is how many runs a lead in the range may give up on one play.
	nearlyAsGood = 0.0001
	// Few runners have been measured outside these leads.
	shortestSeen = 6.0
	longestSeen  = 16.0
)

// Advise says all there is to say about a situation, which must pass Check.
func (b *Book) Advise(s state.Situation) state.Counsel {
	spot := spotUnder(b.rules, s)
	counsel := state.Counsel{NoAdvice: b.model.whyNoLead(spot), HomeWinChance: b.homeWinChance(s)}
	if !spot.Bases.Has(state.First) {
		counsel.IfBatterReaches = b.outlook(s)
	}
	// Wherever there is a lead to give, there is a steal to call.
	if steal := b.steal(s, spot); steal != nil {
		counsel.StealCall = steal.call()
		if counsel.NoAdvice == "" {
			counsel.Advice = steal.advice(spot, counsel.StealCall.StealOdds)
		}
	}
	return counsel
}

// whyNoLead is "" for a spot that has one.
func (m *Model) whyNoLead(spot Spot) state.Reason {
	switch {
	case !spot.Bases.Has(state.First):
		return state.NoRunnerOnFirst
	case !m.hasLeadOn(spot.Bases):
		return state.OtherRunners
	case spot.runnersGo():
		return state.FullCountTwoOuts
	default:
		return ""
	}
}

// outlook is nil if the batter is unknown.
func (b *Book) outlook(s state.Situation) *state.Outlook {
	if s.Batter.IsZero() {
		return nil
	}
	reached := Spot{Bases: state.OnFirst, Outs: s.Outs}
	ladder := b.live().lookUp(s.NextUp(), s.Batter, reached.Bases).ladder(reached)
	return &state.Outlook{Runner: s.Batter, Ladder: ladder}
}

// homeWinChance is nil for a situation that belongs to no game.
func (b *Book) homeWinChance(s state.Situation) *float64 {
	if s.Inning == 0 {
		return nil
	}
	_, chance := b.Prospects(s)
	return new(scalar.Round(chance, 4))
}

func (a *answer) slot(spot Spot) int {
	return a.problem.slot[spot.index()]
}

func (a *answer) step(spot Spot, mode Mode) int {
	return int(a.solved[mode].steps[a.slot(spot)])
}

func (a *answer) lead(spot Spot, mode Mode) float64 {
	return feet(a.step(spot, mode))
}

func (a *answer) odds(spot Spot, mode Mode) spotOdds {
	return a.problem.oddsAt(a.slot(spot), a.problem.oddsRatios(a.effects, mode))
}

// ladder has three rungs where there is no limit too: all the same lead.
func (a *answer) ladder(spot Spot) []float64 {
	limit := a.problem.limit
	if limit == state.NoLimit {
		lead := a.lead(spot, Exploit)
		return []float64{lead, lead, lead}
	}
	ladder := make([]float64, limit.Counted()+1)
	for spot.Disengagements = range ladder {
		ladder[spot.Disengagements] = a.lead(spot, Exploit)
	}
	return ladder
}

func (a *answer) advice(spot Spot, steal state.StealOdds) *state.Advice {
	lead := a.lead(spot, Exploit)
	odds := a.odds(spot, Exploit)
	chances := odds.at(a.step(spot, Exploit))
	return &state.Advice{
		Lead:            lead,
		Range:           a.goodRange(spot),
		Ladder:          a.ladder(spot),
		EquilibriumLead: a.lead(spot, Equilibrium),
		LeadError:       a.leadError(spot, Exploit),
		ThinData:        thinData(lead),
		Objective:       a.problem.objective,
		ThrowChance:     scalar.Round(chances[PickoffAttempt], 4),
		PickoffChance:   scalar.Round(chances.pickoff(), 5),
		ThrowBeyond:     a.throwBeyond(spot),
		GoChance:        scalar.Round(chances[RunnerGoing], 4),
		PitchoutNeeds:   new(a.pitchoutNeeds(spot)),
		UsualLead:       a.matchup.players[Runner].usualLead,
		Steal:           steal,
		Basis: state.Basis{
			Runner:  a.matchup.players[Runner].evidence,
			Pitcher: a.matchup.players[Pitcher].evidence,
			Catcher: a.matchup.players[Catcher].evidence,
			Batter:  a.problem.model.batterEvidence(a.situation.Batter),
		},
		Notes:          append(a.matchupNotes(), a.leadNotes(spot)...),
		BorrowedSlopes: spot.Bases == firstAndThird,
	}
}

func thinData(lead float64) bool { return lead < shortestSeen || lead > longestSeen }

// cost returns what each step gives up on one play against the best.
func (a *answer) cost(spot Spot) func(step int) float64 {
	odds := a.odds(spot, Exploit)
	value := a.outcomeValues(spot, Exploit)
	worth := func(step int) float64 {
		chances := odds.at(step)
		return chances.worth(value, Exploit)
	}
	best := worth(a.step(spot, Exploit))
	return func(step int) float64 { return max(best-worth(step), 0) }
}

func (a *answer) goodRange(spot Spot) [2]float64 {
	allowed := nearlyAsGood * a.worthOfARun(spot)
	cost := a.cost(spot)
	low := a.step(spot, Exploit)
	for low > 0 && cost(low-1) <= allowed {
		low--
	}
	high := a.step(spot, Exploit)
	for high < leadSteps-1 && cost(high+1) <= allowed {
		high++
	}
	return [2]float64{feet(low), feet(high)}
}

// worthOfARun is in the objective's unit. Runs are changed into wins at the
// rate of the base and the out at stake.
func (a *answer) worthOfARun(spot Spot) float64 {
	if a.problem.objective == state.Runs {
		return 1
	}
	wins := inTheSameCount(spot, a.valuer(Exploit))
	runs := inTheSameCount(spot, a.problem.forRuns().withAverageRunners(nil))
	return (wins.gain + wins.loss) / (runs.gain + runs.loss)
}

// throwBeyond is the pitcher's side of the equilibrium: the longest lead at
// which he does no better by throwing over.
func (a *answer) throwBeyond(spot Spot) *float64 {
	odds := a.odds(spot, Equilibrium)
	value := a.outcomeValues(spot, Equilibrium)
	for step := range leadSteps {
		chances := odds.at(step)
		if throw, pitch := chances.throwAndPitch(value); throw < pitch {
			return new(feet(max(step-1, 0)))
		}
	}
	return nil
}
