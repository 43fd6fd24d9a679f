package fit

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// facts are all that a row's chances depend on, apart from its players' own effects.
type facts struct {
	// spot has the throws made in place of its disengagements.
	spot    policy.Spot
	noLimit bool
	terms   term.Set
	// speed and arm are centred.
	speed float64
	arm   float64
}

// factsOf takes the row's players as the roster has them at present.
func (ros *roster) factsOf(game *gameRecord, r *row) facts {
	runner := ros.find(r.players[policy.Runner])
	pitcher := ros.find(r.players[policy.Pitcher])
	catcher := ros.find(r.players[policy.Catcher])

	f := facts{spot: r.spot(), noLimit: game.rules.Limit == state.NoLimit}
	f.spot.Disengagements = term.ThrowsMade(game.rules.Limit, f.spot.Disengagements)
	f.speed = cmp.Or(runner.Speed, ros.newcomerSpeed, policy.CentreSpeed) - policy.CentreSpeed
	f.arm = cmp.Or(catcher.Arm, policy.CentreArm) - policy.CentreArm

	f.terms = term.OfSpot(f.spot.Bases, f.spot.Outs, f.spot.Balls, f.spot.Strikes)
	score := term.OfScore(game.rules, int(r.inning), r.scoreDiff())
	hands := term.OfHands(pitcher.Hands.Throws, ros.find(r.batter).Hands.Bats)
	f.terms.Add(&score)
	f.terms.Add(&hands)
	f.terms.Add(&runner.Traits[policy.Runner])
	f.terms.Add(&pitcher.Traits[policy.Pitcher])
	f.terms.Add(&catcher.Traits[policy.Catcher])
	return f
}

// column is one fixed effect: its value in a design, and its place in a model.
type column struct {
	label string
	value func(*facts) float64
	in    func(*policy.Coefficients) *float64
	// unit is how many of the usual priors wide this column's is.
	unit float64
	// ofPlayer is set if the value is a fact about one of the players.
	ofPlayer bool
	// drift is how far the effect wanders in a year, in log-odds. One with none is not learnt by an update.
	drift float64
}

const (
	leagueDrift    = 0.04
	situationDrift = 0.05
)

var (
	intercept = []column{{
		label: "Intercept",
		value: func(*facts) float64 { return 1 },
		in:    func(k *policy.Coefficients) *float64 { return &k.Intercept },
		drift: leagueDrift,
		unit:  1,
	}}
	noLimit = []column{{
		label: "No limit on disengagements",
		value: func(f *facts) float64 { return indicator(f.noLimit) },
		in:    func(k *policy.Coefficients) *float64 { return &k.NoLimit },
		unit:  0.5,
	}}
	speed = []column{{
		label:    "Sprint speed (ft/s)",
		value:    func(f *facts) float64 { return f.speed },
		in:       func(k *policy.Coefficients) *float64 { return &k.Speed },
		unit:     0.5,
		ofPlayer: true,
	}}
	arm = []column{{
		label:    "Arm strength (mph)",
		value:    func(f *facts) float64 { return f.arm },
		in:       func(k *policy.Coefficients) *float64 { return &k.Arm },
		unit:     0.1,
		ofPlayer: true,
	}}

	outs = levels("Outs",
		func(f *facts) int { return f.spot.Outs },
		func(k *policy.Coefficients) []float64 { return k.Outs[:] })
	balls = levels("Balls",
		func(f *facts) int { return f.spot.Balls },
		func(k *policy.Coefficients) []float64 { return k.Balls[:] })
	strikes = levels("Strikes",
		func(f *facts) int { return f.spot.Strikes },
		func(k *policy.Coefficients) []float64 { return k.Strikes[:] })
	disengagements = levels("Disengagements",
		func(f *facts) int { return f.spot.Disengagements },
		func(k *policy.Coefficients) []float64 { return k.Disengagements[:] })

	// paperContext is what the paper takes from the situation.
	paperContext = slices.Concat(outs, balls, strikes, disengagements)
	allColumns   = slices.Concat(intercept, noLimit, paperContext, speed, arm, terms(everyTerm()...))
)

// levels returns a column for each level above 0.
func levels(name string, of func(*facts) int, in func(*policy.Coefficients) []float64) []column {
	var columns []column
	for level := 1; level < len(in(&policy.Coefficients{})); level++ {
		columns = append(columns, column{
			label: fmt.Sprintf("%s (%d vs. 0)", name, level),
			value: func(f *facts) float64 { return indicator(of(f) == level) },
			in:    func(k *policy.Coefficients) *float64 { return &in(k)[level] },
			unit:  1,
			drift: situationDrift,
		})
	}
	return columns
}

// popTimeUnit allows for pop times differing only by hundredths of a second.
const popTimeUnit = 5

func terms(wanted ...term.Term) []column {
	var columns []column
	for _, t := range wanted {
		c := column{
			label:    t.String(),
			value:    func(f *facts) float64 { return *f.terms.At(t) },
			in:       func(k *policy.Coefficients) *float64 { return k.Terms.At(t) },
			unit:     1,
			ofPlayer: t.IsOfPlayer(),
		}
		if !c.ofPlayer {
			c.drift = situationDrift
		}
		if t == term.PopTime {
			c.unit = popTimeUnit
		}
		columns = append(columns, c)
	}
	return columns
}

func everyTerm() []term.Term {
	var all []term.Term
	for t := range term.Count {
		all = append(all, t)
	}
	return all
}

// logOdds are at the usual leads, and leave out the players' own effects.
func (f *facts) logOdds(k *policy.Coefficients) float64 {
	sum := k.Usual[f.spot.Disengagements]
	for _, c := range allColumns {
		sum += *c.in(k) * c.value(f)
	}
	return sum
}

func indicator(is bool) float64 {
	if is {
		return 1
	}
	return 0
}
