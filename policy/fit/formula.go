package fit

import (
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
