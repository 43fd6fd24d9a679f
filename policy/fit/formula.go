package fit

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// formula says which rows a component is fitted to, and with which terms.
//
// The paper's terms are all kept. The other terms, the roles and the rates of fading were each
// chosen because they improved the forecast of 2024 from 2022 and 2023. Choose any new one the same
// way, never on the season that is scored.
type formula struct {
	bases []state.Bases
	// The component's event happened in the yes outcomes, and could have but did not in the no
	// outcomes.
	yes []policy.Outcome
	no  []policy.Outcome

	columns []column
	// prior is the standard deviation of a column's effect about its prior mean.
	prior float64
	// roles are those whose players have effects of their own.
	roles []policy.Role
	decay decay
}

// decay is how quickly estimates go out of date.
type decay struct {
	// fadeDays is how long a player's own effect takes to fade to 1/e of itself.
	fadeDays float64
	// yearsInANewLimit is how many years of drift a change in the disengagement limit is equivalent
	// to.
	yearsInANewLimit float64
}

var (
	// When to throw and when to go are habits. They change faster than skills
	// do, and under a limit pitchers save their throws for other counts.
	habitDecay = decay{fadeDays: 1200, yearsInANewLimit: 25}
	skillDecay = decay{fadeDays: 3000}
)

var (
	// leadBases are fitted together, since both give information on the same players.
	leadBases = []state.Bases{state.OnFirst, firstAndThird}
	allRoles  = []policy.Role{policy.Runner, policy.Pitcher, policy.Catcher}
	safe      = []policy.Outcome{policy.Stole}
	caught    = []policy.Outcome{policy.Caught}
)

const (
	widePrior = 1
	// narrowPrior is for the steals of which a season has only about five hundred.
	narrowPrior = 0.4
)

var formulas = [policy.Components]formula{
	policy.PickoffAttempt: {
		bases: leadBases,
		yes:   []policy.Outcome{policy.PickedOff, policy.BackSafely},
		no:    []policy.Outcome{policy.Stole, policy.Caught, policy.Interrupted, policy.Stayed},
		columns: columnsOf(paperContext, speed, terms(
			term.FullCount, term.RunnerOnThird, term.FirstInning, term.Ahead,
			term.BehindByTwoLate, term.BehindByTwoLast, term.BehindByThree,
			term.MarginOfFive, term.MarginOfFiveLate, term.MarginOfSeven,
			term.Slowness, term.RateTaken,
		)),
		prior: widePrior,
		// The catcher stands for the club, whose bench calls many of the throws.
		roles: allRoles,
		decay: habitDecay,
	},
	policy.PickoffSuccess: {
		bases:   leadBases,
		yes:     []policy.Outcome{policy.PickedOff},
		no:      []policy.Outcome{policy.BackSafely},
		columns: columnsOf(disengagements, terms(term.RunnerOnThird, term.LeftHander)),
		prior:   widePrior,
		roles:   []policy.Role{policy.Runner, policy.Pitcher},
		decay:   skillDecay,
	},
	policy.RunnerGoing: {
		bases: leadBases,
		yes:   []policy.Outcome{policy.Stole, policy.Caught, policy.Interrupted},
		no:    []policy.Outcome{policy.Stayed},
		columns: columnsOf(paperContext, speed, arm, terms(
			term.FullCount, term.LastStrike, term.RunnerOnThird, term.Ahead,
			term.BehindByTwo, term.BehindByTwoLate, term.BehindByTwoLast, term.BehindByThree,
			term.MarginOfFive, term.MarginOfFiveLate, term.MarginOfSeven,
			term.LeftHander, term.PopTime, term.GroundAllowed,
		)),
		prior: widePrior,
		roles: allRoles,
		decay: habitDecay,
	},
	policy.BatterInterruption: {
		bases: leadBases,
		yes:   []policy.Outcome{policy.Interrupted},
		no:    []policy.Outcome{policy.Stole, policy.Caught},
		// The score's terms are here because a base taken on defensive indifference is no steal.
		columns: columnsOf(paperContext, speed, arm, terms(
			term.RunnerOnThird, term.BehindByTwoLast, term.MarginOfFive, term.MarginOfSeven,
		)),
		prior: widePrior,
		roles: allRoles,
		decay: skillDecay,
	},
	policy.StolenBase: {
		bases: []state.Bases{state.OnFirst},
		yes:   safe,
		no:    caught,
		columns: columnsOf(speed, arm, terms(
			term.FullCount, term.BehindByThree, term.MarginOfFive, term.LeftHander, term.LeftHandedBatter,
			term.PopTime, term.JumpTaken, term.JumpAllowed, term.RateAllowed,
		)),
		prior: widePrior,
		roles: allRoles,
		decay: skillDecay,
	},
	policy.StealOfThird: {
		bases:   []state.Bases{state.OnSecond, state.OnFirst | state.OnSecond},
		yes:     safe,
		no:      caught,
		columns: columnsOf(outs, terms(term.LeftHandedBatter, term.JumpTaken, term.JumpAllowed)),
		prior:   narrowPrior,
		decay:   skillDecay,
	},
	policy.StealWithThird: {
		bases:   []state.Bases{firstAndThird},
		yes:     safe,
		no:      caught,
		columns: columnsOf(terms(term.ThirdWithNoOuts, term.CloseAndLate, term.JumpAllowed)),
		prior:   narrowPrior,
		decay:   skillDecay,
	},
}

// columnsOf puts the columns that every component has before some others.
func columnsOf(others ...[]column) []column {
	return slices.Concat(intercept, noLimit, slices.Concat(others...))
}

// response reports whether the formula describes a row, and whether its event happened.
func (f *formula) response(r *row) (happened, described bool) {
	if !slices.Contains(f.bases, r.bases) {
		return false, false
	}
	outcome := policy.Outcome(r.outcome)
	happened = slices.Contains(f.yes, outcome)
	return happened, happened || slices.Contains(f.no, outcome)
}

// priorMeans returns each component's coefficients before any play is seen, which a fit to few
// games stays near. They are the paper's, except where a fit to 2022 and 2023 without leads differs
// widely from them.
func priorMeans() []policy.Coefficients {
	means := make([]policy.Coefficients, policy.Components)
	for c, column := range paperTable {
		means[c] = column.in2023()
	}

	throw := &means[policy.PickoffAttempt]
	throw.Intercept = -3.1
	throw.Speed = 0.5
	throw.Deviation = [policy.Roles]float64{0.55, 0.55, 0.17}

	out := &means[policy.PickoffSuccess]
	out.Intercept = -3.9
	out.Disengagements = [3]float64{0, 0.7, 3}
	out.Deviation = [policy.Roles]float64{0.3, 0.7, 0}
	*out.Terms.At(term.LeftHander) = 1

	going := &means[policy.RunnerGoing]
	going.Balls[3] = 0
	*going.Terms.At(term.FullCount) = 2.7

	steal := &means[policy.StolenBase]
	steal.Intercept = 1.3
	*steal.Terms.At(term.FullCount) = -0.9

	means[policy.StealOfThird] = policy.Coefficients{Intercept: 2.2}
	means[policy.StealWithThird] = policy.Coefficients{Intercept: 2.4}
	return means
}

// covariates holds everything that a row's probabilities depend on, apart from its players' own
// effects.
type covariates struct {
	// spot holds term.ThrowsMade in its Disengagements.
	spot    policy.Spot
	noLimit bool
	terms   term.Set
	// speed and arm are centred.
	speed float64
	arm   float64
}

// covariatesOf returns a row's covariates, using the roster's current measurements.
func (ros *roster) covariatesOf(game *gameRecord, r *row) covariates {
	runner := ros.find(r.players[policy.Runner])
	pitcher := ros.find(r.players[policy.Pitcher])
	catcher := ros.find(r.players[policy.Catcher])

	f := covariates{spot: r.spot(), noLimit: game.rules.Limit == state.NoLimit}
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
	value func(*covariates) float64
	in    func(*policy.Coefficients) *float64
	// unit scales the formula's prior standard deviation to this column's units.
	unit float64
	// ofPlayer is set if the value is a fact about one of the players.
	ofPlayer bool
	// drift is the standard deviation of the effect's change over a year, in log-odds. An update
	// leaves a column with no drift alone.
	drift float64
}

const (
	leagueDrift    = 0.04
	situationDrift = 0.05
)

var (
	intercept = []column{{
		label: "Intercept",
		value: func(*covariates) float64 { return 1 },
		in:    func(k *policy.Coefficients) *float64 { return &k.Intercept },
		drift: leagueDrift,
		unit:  1,
	}}
	noLimit = []column{{
		label: "No limit on disengagements",
		value: func(f *covariates) float64 { return indicator(f.noLimit) },
		in:    func(k *policy.Coefficients) *float64 { return &k.NoLimit },
		unit:  0.5,
	}}
	speed = []column{{
		label:    "Sprint speed (ft/s)",
		value:    func(f *covariates) float64 { return f.speed },
		in:       func(k *policy.Coefficients) *float64 { return &k.Speed },
		unit:     0.5,
		ofPlayer: true,
	}}
	arm = []column{{
		label:    "Arm strength (mph)",
		value:    func(f *covariates) float64 { return f.arm },
		in:       func(k *policy.Coefficients) *float64 { return &k.Arm },
		unit:     0.1,
		ofPlayer: true,
	}}

	outs = levels("Outs",
		func(f *covariates) int { return f.spot.Outs },
		func(k *policy.Coefficients) []float64 { return k.Outs[:] })
	balls = levels("Balls",
		func(f *covariates) int { return f.spot.Balls },
		func(k *policy.Coefficients) []float64 { return k.Balls[:] })
	strikes = levels("Strikes",
		func(f *covariates) int { return f.spot.Strikes },
		func(k *policy.Coefficients) []float64 { return k.Strikes[:] })
	disengagements = levels("Disengagements",
		func(f *covariates) int { return f.spot.Disengagements },
		func(k *policy.Coefficients) []float64 { return k.Disengagements[:] })

	// paperContext is what the paper takes from the situation.
	paperContext = slices.Concat(outs, balls, strikes, disengagements)
	allColumns   = slices.Concat(intercept, noLimit, paperContext, speed, arm, terms(everyTerm()...))
)

// levels returns a column for each level above 0.
func levels(name string, of func(*covariates) int, in func(*policy.Coefficients) []float64) []column {
	var columns []column
	for level := 1; level < len(in(&policy.Coefficients{})); level++ {
		columns = append(columns, column{
			label: fmt.Sprintf("%s (%d vs. 0)", name, level),
			value: func(f *covariates) float64 { return indicator(of(f) == level) },
			in:    func(k *policy.Coefficients) *float64 { return &in(k)[level] },
			unit:  1,
			drift: situationDrift,
		})
	}
	return columns
}

// popTimeUnit widens the prior for pop time, which differs between catchers by only hundredths of a
// second.
const popTimeUnit = 5

func terms(wanted ...term.Term) []column {
	var columns []column
	for _, t := range wanted {
		c := column{
			label:    t.String(),
			value:    func(f *covariates) float64 { return *f.terms.At(t) },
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

// logOdds returns the log-odds at the usual leads, without the players' own effects.
func (f *covariates) logOdds(k *policy.Coefficients) float64 {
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
