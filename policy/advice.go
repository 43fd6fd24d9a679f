package policy

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/internal/batting"
	"leadoff/policy/internal/term"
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

// leadSensitivity is how many feet one decision's best lead moves, by mode, for
// one unit of log-odds in each component.
type leadSensitivity [modes][PaperComponents]float64

// measureSensitivity solves half a unit either side of the average matchup. The result is by slot.
func (p *process) measureSensitivity() []leadSensitivity {
	sensitivity := make([]leadSensitivity, len(p.decisions))
	for c := range PaperComponents {
		below := p.averageEffects()
		above := below
		below[c] -= 0.5
		above[c] += 0.5
		for mode := range modes {
			low := p.forRuns().solve(below, mode).steps
			high := p.forRuns().solve(above, mode).steps
			for slot := range sensitivity {
				sensitivity[slot][mode][c] = feet(int(high[slot])) - feet(int(low[slot]))
			}
		}
	}
	return sensitivity
}

// leadError joins the bootstrap's error for average players to the doubt about
// these three. The bootstrap covers only runs under the major-league limit.
func (a *answer) leadError(spot Spot, mode Mode) float64 {
	bootstrapped, ok := a.problem.model.leadErrors[spot]
	if !ok || a.problem.objective != state.Runs || a.problem.limit != state.TwoFree {
		return 0
	}
	shared := bootstrapped.Exploit
	if mode == Equilibrium {
		shared = bootstrapped.Equilibrium
	}

	variance := shared * shared
	for c, feetPerUnit := range a.problem.sensitivity()[a.slot(spot)][mode] {
		variance += feetPerUnit * feetPerUnit * a.matchup.variance(a.problem.component(Component(c)))
	}
	return max(scalar.Round(math.Sqrt(variance), 1), 0.1)
}

// pitchoutNeeds is the share of the runners who go that a pitchout must throw out, to be worth
// the ball that it costs. It is 1 where no pitchout can be. The model does not know how
// many a pitchout does throw out, so it can rule one out but never call for one.
func (a *answer) pitchoutNeeds(spot Spot) float64 {
	if spot.Balls == 3 {
		// Ball four gives the runner his base.
		return 1
	}
	odds := a.odds(spot, Exploit)
	chances := odds.at(a.step(spot, Exploit))
	_, ordinaryPitch := chances.throwAndPitch(a.outcomeValues(spot, Exploit))

	worthOf := a.valuer(Exploit)
	going := chances[RunnerGoing]
	gain, loss := contest(spot, batting.Ball, worthOf)
	alwaysSafe := worthOf(afterPitch(spot, batting.Ball)) + going*gain
	atStake := going * (gain + loss)
	if atStake <= 0 {
		return 1
	}
	return scalar.Round(clamp((alwaysSafe-ordinaryPitch)/atStake, 0, 1), chanceDecimals)
}

const (
	oneFreeNote = "One free disengagement: nobody has measured pitchers under this rule, " +
		"so they are assumed to act as major leaguers do with as many throws left."
	noLimitNote = "No disengagement limit: pitchers and runners are assumed to do as major leaguers did in 2022."

	borrowedSlopesNote = "First and third: nobody has measured these leads, " +
		"so a foot is assumed to count as it does for a runner alone on first."
	lastThrowNote = "With no free throws left, a throw gets the runner far more often. " +
		"Half of that is put down to better throws, and half to their being kept for long leads."
)

// matchupNotes say what every lead of an answer assumes beyond the usual.
func (a *answer) matchupNotes() []string {
	var notes []string
	if a.matchup.isTimed() {
		notes = append(notes, a.matchup.timesNote())
	}
	for role := range Roles {
		if note := a.playerNote(role); note != "" {
			notes = append(notes, note)
		}
	}
	notes = append(notes, a.hittersNotes()...)
	switch a.problem.limit {
	case state.OneFree:
		notes = append(notes, oneFreeNote)
	case state.NoLimit:
		notes = append(notes, noLimitNote)
	case state.TwoFree:
	}
	return notes
}

// playerNote is "" for a player who needs none.
func (a *answer) playerNote(role Role) string {
	switch a.matchup.players[role].evidence {
	case state.SpeedOnly:
		return "No record for the runner: estimated from his sprint speed."
	case state.ArmOnly:
		return "No record for the catcher: estimated from his arm strength."
	case state.LeagueOnly:
		if role == Pitcher && a.matchup.throws != "" && a.problem.model.knowsHands() {
			return "Unknown pitcher: the league's average is used, for his hand."
		}
		return fmt.Sprintf("Unknown %s: the league's average is used.", role)
	default:
		return ""
	}
}

// hittersNotes name those who are taken for the league's. One whom nobody asked about needs no note.
func (a *answer) hittersNotes() []string {
	m := a.problem.model
	isUnknown := func(hitter state.Player) bool {
		return !hitter.IsZero() && m.batterEvidence(hitter) == state.LeagueOnly
	}
	onDeck := a.situation.OnDeck.Hitters()
	unknownOnDeck := slices.ContainsFunc(onDeck[:], isUnknown)

	switch unknownBatter := isUnknown(a.situation.Batter); {
	case !m.hasHitters() && (unknownBatter || unknownOnDeck):
		return []string{"This model has no hitters: the league's are used."}
	case unknownBatter && unknownOnDeck:
		return []string{"Unknown batter, and an unknown hitter behind him: the league's average is used."}
	case unknownBatter:
		return []string{"Unknown batter: the league's average is used."}
	case unknownOnDeck:
		return []string{"An unknown hitter is to come: the league's average is used for him."}
	default:
		return nil
	}
}

// leadNotes say what one spot's lead assumes.
func (a *answer) leadNotes(spot Spot) []string {
	var notes []string
	if thinData(a.lead(spot, Exploit)) {
		notes = append(notes, fmt.Sprintf("Leads under %g or over %g feet rest on little data.", shortestSeen, longestSeen))
	}
	if spot.Bases == firstAndThird {
		notes = append(notes, borrowedSlopesNote)
	}
	noneLeft := term.ThrowsMade(a.problem.limit, spot.Disengagements) == state.TwoFree.Counted()
	if noneLeft && a.problem.model.splitsLastThrow() {
		notes = append(notes, lastThrowNote)
	}
	return notes
}

func (m *Model) knowsHands() bool {
	return *m.Components[PickoffSuccess].Terms.At(term.LeftHander) != 0
}

// splitsLastThrow reports whether the slope for the last throw is assumed, and not the paper's or measured.
func (m *Model) splitsLastThrow() bool {
	return !m.MeasuredLeads && m.Components[PickoffAttempt].Steeper[state.TwoFree.Counted()] != 0
}
