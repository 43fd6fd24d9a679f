package policy

import (
	"leadoff/policy/internal/average"
	"leadoff/policy/internal/logit"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// Forecast returns the probability of a component's event on the next play, at the leads that these
// players usually take. Unlike advice, it can be tested against real games. It reports false if the
// component does not apply to the situation.
func (m *Model) Forecast(rules state.Rules, s state.Situation, c Component) (float64, bool) {
	m = m.at(rules)
	spot := spotUnder(rules, s)
	steal, ok := m.stealComponent(spot)
	describes := c == steal || c < StolenBase && m.hasLeadOn(spot.Bases)
	if !ok || !describes {
		return 0, false
	}

	matchup := m.matchup(rules, s, s.Runner(spot.Bases.Stealer()))
	return m.usualChance(rules.Limit, &matchup, spot, c), true
}

func (m *Model) usualChance(limit state.Limit, matchup *matchup, spot Spot, c Component) float64 {
	k := &m.Components[c]
	throws := term.ThrowsMade(limit, spot.Disengagements)
	league := k.logOdds(limit, spot, CentreLead) + k.rulesEffect(limit, Exploit) + m.usual[c][throws]
	usual := league + matchup.usualEffect(c)
	// Throws already made to this runner are evidence that this matchup draws many.
	timesSeen := 0
	if c == PickoffAttempt {
		timesSeen = throws
	}
	return average.OverUncertainty(usual, matchup.variance(c), timesSeen)
}

// AttemptChance returns the probability that the runner on first steals second or is caught in the
// rest of this plate appearance. Like Forecast it is of what these players usually do, whatever the
// advice. It is 0 where he has no lead to choose.
func (m *Model) AttemptChance(rules state.Rules, s state.Situation) float64 {
	m = m.at(rules)
	spot := spotUnder(rules, s)
	if !m.hasLeadOn(spot.Bases) {
		return 0
	}
	forecast := attemptForecast{
		model:      m,
		processKey: processKey{limit: rules.Limit, bases: spot.Bases},
		matchup:    m.matchup(rules, s, s.First),
		solved:     map[Spot]float64{},
	}
	return forecast.from(spot)
}

// attemptForecast follows one plate appearance through every count that it can reach.
type attemptForecast struct {
	model *Model
	processKey
	matchup matchup
	solved  map[Spot]float64
}

// from returns the chance of an attempt in a spot, or in any that follows it.
func (f *attemptForecast) from(spot Spot) float64 {
	if !f.decides(spot) {
		return 0
	}
	if chance, found := f.solved[spot]; found {
		return chance
	}

	chanceOf := func(c Component) float64 { return f.model.usualChance(f.limit, &f.matchup, spot, c) }
	throws := chanceOf(PickoffAttempt)
	goes := (1 - throws) * chanceOf(RunnerGoing)
	interrupted := goes * chanceOf(BatterInterruption)
	noAttempt := [outcomes]float64{
		BackSafely:  throws * (1 - chanceOf(PickoffSuccess)),
		Interrupted: interrupted,
		Stayed:      1 - throws - goes,
	}

	attempt := goes - interrupted
	// A two-strike foul, or a throw under no limit, leads back to the same spot.
	repeats := 0.0
	for outcome, share := range noAttempt {
		for _, t := range f.model.transitions(spot, Outcome(outcome)) {
			switch next, _, _ := f.follow(spot, t.Change); {
			case t.NewBatter:
			case next == spot:
				repeats += share * t.P
			case next.index() > spot.index():
				attempt += share * t.P * f.from(next)
			}
		}
	}
	f.solved[spot] = attempt / (1 - repeats)
	return f.solved[spot]
}

// indexUsual fills in m.usual. A version 1 model has no Coefficients.Usual, so they are computed by
// averaging over the league's leads, for an average matchup at 0-0.
func (m *Model) indexUsual() {
	for c := range m.Components {
		m.usual[c] = m.Components[c].Usual
	}
	if !m.isVersion1() {
		return
	}

	for throws, meanLead := range average.MeanLeads {
		spot := Spot{Bases: state.OnFirst, Disengagements: throws}
		logOdds := func(c Component, lead float64) float64 { return m.Components[c].logOdds(state.TwoFree, spot, lead) }
		var thrown, pickedOff, safe float64
		for _, point := range average.Leads(meanLead, average.LeadDeviation) {
			throw := point.Share * logit.Logistic(logOdds(PickoffAttempt, point.Lead))
			thrown += throw
			pickedOff += throw * logit.Logistic(logOdds(PickoffSuccess, point.Lead))
			safe += point.Share * logit.Logistic(logOdds(StolenBase, point.Lead))
		}
		m.usual[PickoffAttempt][throws] = average.Logit(thrown) - logOdds(PickoffAttempt, CentreLead)
		m.usual[PickoffSuccess][throws] = average.Logit(pickedOff/thrown) - logOdds(PickoffSuccess, CentreLead)
		m.usual[StolenBase][throws] = average.Logit(safe) - logOdds(StolenBase, CentreLead)
	}
}
