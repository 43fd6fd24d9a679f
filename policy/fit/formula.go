package fit

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/policy"
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// formula is which rows a component describes, and with what.
//
// The paper's own terms are all kept. Each of the others is here because it
// improved the forecast of 2024 from 2022 and 2023, and so are the roles and the
// rates of fading. Choose any new one the same way, never on the season that is scored.
type formula struct {
	bases []state.Bases
	// The component's event happened in the yes outcomes, and could have in the no ones.
	yes []policy.Outcome
	no  []policy.Outcome

	columns []column
	// prior is the standard deviation of a column's effect about its first guess.
	prior float64
	// roles are those whose players have effects of their own.
	roles []policy.Role
	pace  pace
}

// pace is how quickly what has been learnt goes out of date.
type pace struct {
	// fadeDays is how long a player's own effect takes to fade to 1/e of itself.
	fadeDays float64
	// yearsInANewLimit is how many years of the league's drift a change of the limit is worth.
	yearsInANewLimit float64
}

var (
	// When to throw and when to go are habits. They change faster than skills
	// do, and under a limit pitchers save their throws for other counts.
	habit = pace{fadeDays: 1200, yearsInANewLimit: 25}
	skill = pace{fadeDays: 3000}
)

var (
	// leadBases are fitted together, since each tells about the players in the other.
	leadBases = []state.Bases{state.OnFirst, firstAndThird}
	everyone  = []policy.Role{policy.Runner, policy.Pitcher, policy.Catcher}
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
		roles: everyone,
		pace:  habit,
	},
	policy.PickoffSuccess: {
		bases:   leadBases,
		yes:     []policy.Outcome{policy.PickedOff},
		no:      []policy.Outcome{policy.BackSafely},
		columns: columnsOf(disengagements, terms(term.RunnerOnThird, term.LeftHander)),
		prior:   widePrior,
		roles:   []policy.Role{policy.Runner, policy.Pitcher},
		pace:    skill,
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
		roles: everyone,
		pace:  habit,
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
		roles: everyone,
		pace:  skill,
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
		roles: everyone,
		pace:  skill,
	},
	policy.StealOfThird: {
		bases:   []state.Bases{state.OnSecond, state.OnFirst | state.OnSecond},
		yes:     safe,
		no:      caught,
		columns: columnsOf(outs, terms(term.LeftHandedBatter, term.JumpTaken, term.JumpAllowed)),
		prior:   narrowPrior,
		pace:    skill,
	},
	policy.StealWithThird: {
		bases:   []state.Bases{firstAndThird},
		yes:     safe,
		no:      caught,
		columns: columnsOf(terms(term.ThirdWithNoOuts, term.CloseAndLate, term.JumpAllowed)),
		prior:   narrowPrior,
		pace:    skill,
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

// firstGuesses are what each component is taken to be before any play is seen,
// and so what a fit to few games stays near. They are the paper's coefficients,
// changed where 2022 and 2023 show a fit without leads to differ widely from them.
func firstGuesses() []policy.Coefficients {
	guesses := make([]policy.Coefficients, policy.Components)
	for c, column := range paperTable {
		guesses[c] = column.in2023()
	}

	throw := &guesses[policy.PickoffAttempt]
	throw.Intercept = -3.1
	throw.Speed = 0.5
	throw.Deviation = [policy.Roles]float64{0.55, 0.55, 0.17}

	out := &guesses[policy.PickoffSuccess]
	out.Intercept = -3.9
	out.Disengagements = [3]float64{0, 0.7, 3}
	out.Deviation = [policy.Roles]float64{0.3, 0.7, 0}
	*out.Terms.At(term.LeftHander) = 1

	going := &guesses[policy.RunnerGoing]
	going.Balls[3] = 0
	*going.Terms.At(term.FullCount) = 2.7

	steal := &guesses[policy.StolenBase]
	steal.Intercept = 1.3
	*steal.Terms.At(term.FullCount) = -0.9

	guesses[policy.StealOfThird] = policy.Coefficients{Intercept: 2.2}
	guesses[policy.StealWithThird] = policy.Coefficients{Intercept: 2.4}
	return guesses
}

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
