package policy

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
)

const (
	// nearlyAsGood is how many runs a lead in the range may give up on one play.
	nearlyAsGood = 0.0001
	// Few runners have been measured outside these leads.
	shortestSeen, longestSeen = 6.0, 16.0
)

// Advise says all there is to say about a situation, which must pass Check.
func (b *Book) Advise(s state.Situation) state.Counsel {
	var counsel state.Counsel
	spot := spotUnder(b.rules, s)
	switch {
	case spot.Decides():
		counsel.Advice = b.lookUp(s, s.First).advice(spot)
	case spot.Bases == state.OnFirst:
		counsel.NoAdvice = state.FullCountTwoOuts
	case spot.Bases.Has(state.First):
		counsel.NoAdvice = state.OtherRunners
	default:
		counsel.NoAdvice = state.NoRunnerOnFirst
		if !s.Batter.IsZero() {
			ladder := b.lookUp(s, s.Batter).ladder(Spot{Bases: state.OnFirst, Outs: s.Outs})
			counsel.IfBatterReaches = &state.Outlook{Runner: s.Batter, Ladder: ladder}
		}
	}
	counsel.StealCall = b.stealCall(s, spot)
	if s.Inning > 0 {
		chance := b.model.WinChance(b.rules, s)
		if s.Half == state.Top {
			chance = 1 - chance
		}
		counsel.HomeWinChance = new(scalar.Round(chance, 4))
	}
	return counsel
}

func (p *page) lead(spot Spot, mode Mode) float64 {
	return feet(int(p.solved[mode].steps[p.stage.slot[spot.index()]]))
}

// ladder has three rungs where there is no limit too: all the same lead.
func (p *page) ladder(spot Spot) []float64 {
	limit := p.stage.limit
	if limit == state.NoLimit {
		lead := p.lead(spot, Exploit)
		return []float64{lead, lead, lead}
	}
	ladder := make([]float64, limit.Counted()+1)
	for spot.Disengagements = range ladder {
		ladder[spot.Disengagements] = p.lead(spot, Exploit)
	}
	return ladder
}

func (p *page) advice(spot Spot) *state.Advice {
	slot, odds := p.stage.slot[spot.index()], p.stage.odds(p.players, Exploit)
	step := int(p.solved[Exploit].steps[slot])
	chances, lead := odds.at(slot, step), feet(step)
	return &state.Advice{
		Lead:            lead,
		Range:           p.goodRange(odds, slot, step),
		Ladder:          p.ladder(spot),
		EquilibriumLead: p.lead(spot, Equilibrium),
		LeadError:       p.leadError(spot, Exploit),
		ThinData:        thinData(lead),
		Objective:       p.stage.objective,
		ThrowChance:     scalar.Round(chances[PickoffAttempt], 4),
		PickoffChance:   scalar.Round(chances[PickoffAttempt]*chances[PickoffSuccess], 5),
		ThrowBeyond:     p.throwBeyond(slot),
		GoChance:        scalar.Round(chances[RunnerGoing], 4),
		Steal:           state.StealOdds{Success: scalar.Round(chances[StolenBase], 3), BreakEven: breakEven(p.stakes(spot, state.First))},
		Basis:           state.Basis{Runner: p.players[Runner].evidence, Pitcher: p.players[Pitcher].evidence, Catcher: p.players[Catcher].evidence},
		Notes:           p.notes(lead),
	}
}

func thinData(lead float64) bool { return lead < shortestSeen || lead > longestSeen }

// cost returns what each step gives up on one play against the best.
func (p *page) cost(odds *odds, slot int) func(step int) float64 {
	q := p.stage.outcomeValues(slot, p.solved[Exploit])
	worth := func(step int) float64 {
		chances := odds.at(slot, step)
		return chances.worth(q, Exploit)
	}
	best := worth(int(p.solved[Exploit].steps[slot]))
	return func(step int) float64 { return max(best-worth(step), 0) }
}

func (p *page) goodRange(odds *odds, slot, best int) [2]float64 {
	allowed := nearlyAsGood
	if p.stage.objective == state.Wins {
		// Runs are changed into wins at the rate of the base and the out at stake.
		spot, forRuns := p.stage.decisions[slot], p.stage.forRuns()
		gain, loss := p.stakes(spot, state.First)
		runsGain, runsLoss := (&page{pageKey: pageKey{stage: forRuns}, solved: forRuns.average}).stakes(spot, state.First)
		allowed *= (gain + loss) / (runsGain + runsLoss)
	}
	cost, low, high := p.cost(odds, slot), best, best
	for low > 0 && cost(low-1) <= allowed {
		low--
	}
	for high < leadSteps-1 && cost(high+1) <= allowed {
		high++
	}
	return [2]float64{feet(low), feet(high)}
}

// throwBeyond is the pitcher's side of the equilibrium: the longest lead at
// which he does no better by throwing over.
func (p *page) throwBeyond(slot int) *float64 {
	odds, q := p.stage.odds(p.players, Equilibrium), p.stage.outcomeValues(slot, p.solved[Equilibrium])
	for step := range leadSteps {
		chances := odds.at(slot, step)
		if throw, pitch := chances.throwAndPitch(q); throw < pitch {
			return new(feet(max(step-1, 0)))
		}
	}
	return nil
}

// leadError joins the bootstrap's error for average players to the doubt about
// these three. The bootstrap covers only runs under the major-league limit.
func (p *page) leadError(spot Spot, mode Mode) float64 {
	shared, ok := p.stage.model.leadErrors[spot]
	if !ok || p.stage.objective != state.Runs || p.stage.limit != state.TwoFree {
		return 0
	}
	sharedError := [modes]float64{shared.Exploit, shared.Equilibrium}[mode]
	variance := sharedError * sharedError
	for c, slope := range p.stage.sensitivity()[p.stage.slot[spot.index()]][mode] {
		variance += slope * slope * p.players.variance(Component(c))
	}
	return max(scalar.Round(math.Sqrt(variance), 1), 0.1)
}

func (p *page) notes(lead float64) []string {
	var notes []string
	for role, e := range p.players {
		switch e.evidence {
		case state.SpeedOnly:
			notes = append(notes, "No record for the runner: estimated from his sprint speed.")
		case state.ArmOnly:
			notes = append(notes, "No record for the catcher: estimated from his arm strength.")
		case state.LeagueOnly:
			notes = append(notes, fmt.Sprintf("Unknown %s: the league's average is used.", Role(role)))
		case state.OwnRecord, state.Reference:
		}
	}
	switch p.stage.limit {
	case state.OneFree:
		notes = append(notes, "One free disengagement: nobody has measured pitchers under this rule, so they are assumed to act as major leaguers do with as many throws left.")
	case state.NoLimit:
		notes = append(notes, "No disengagement limit: pitchers and runners are assumed to do as major leaguers did in 2022.")
	case state.TwoFree:
	}
	if thinData(lead) {
		notes = append(notes, fmt.Sprintf("Leads under %g or over %g feet rest on little data.", shortestSeen, longestSeen))
	}
	return notes
}
