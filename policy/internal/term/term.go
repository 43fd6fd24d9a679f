// Package term defines the covariates that Leadoff adds to the paper's, and computes
// their values. The fit and the solver both use it, so they cannot disagree.
package term

import (
	"encoding/json"
	"fmt"
	"slices"

	"leadoff/state"
)

// Term is one thing that a chance may depend on.
type Term int

// The terms. Each is 0 in the plainest case: a tied game, and players of whom nothing is known.
const (
	// OfSpot gives these.
	FullCount Term = iota
	LastStrike
	RunnerOnThird
	ThirdWithNoOuts

	// OfScore gives these.
	FirstInning
	Ahead
	BehindByTwo
	BehindByTwoLate
	BehindByTwoLast
	BehindByThree
	MarginOfFive
	MarginOfFiveLate
	MarginOfSeven
	CloseAndLate

	// OfHands gives these.
	LeftHander
	LeftHandedBatter

	// These are a player's own, and come from Savant's boards.
	Slowness
	PopTime
	GroundAllowed
	JumpTaken
	JumpAllowed
	RateTaken
	RateAllowed

	// Count is how many terms there are.
	Count
)

// naming is what a term is called in a model file, and for people.
type naming struct {
	key   string
	label string
}

var namings = [Count]naming{
	FullCount:        {"full_count", "Full count"},
	LastStrike:       {"last_strike", "Two outs and two strikes"},
	RunnerOnThird:    {"runner_on_third", "Runner on third"},
	ThirdWithNoOuts:  {"third_with_no_outs", "Runner on third, no outs"},
	FirstInning:      {"first_inning", "First inning"},
	Ahead:            {"ahead", "Ahead"},
	BehindByTwo:      {"behind_by_two", "Behind by 2 or more"},
	BehindByTwoLate:  {"behind_by_two_late", "Behind by 2 or more, late"},
	BehindByTwoLast:  {"behind_by_two_last", "Behind by 2 or more, last inning"},
	BehindByThree:    {"behind_by_three", "Behind by 3 or more"},
	MarginOfFive:     {"margin_of_five", "Margin of 5 or more"},
	MarginOfFiveLate: {"margin_of_five_late", "Margin of 5 or more, late"},
	MarginOfSeven:    {"margin_of_seven", "Margin of 7 or more"},
	CloseAndLate:     {"close_and_late", "Within a run, late"},
	LeftHander:       {"left_hander", "Left-handed pitcher"},
	LeftHandedBatter: {"left_handed_batter", "Left-handed batter"},
	Slowness:         {"slowness", "Speed short of 27 (ft/s)"},
	PopTime:          {"pop_time", "Pop time (s)"},
	GroundAllowed:    {"ground_allowed", "Ground the pitcher allows (ft)"},
	JumpTaken:        {"jump_taken", "Runner's jump (ft)"},
	JumpAllowed:      {"jump_allowed", "Jump the pitcher allows (ft)"},
	RateTaken:        {"rate_taken", "Runner's attempt rate (log)"},
	RateAllowed:      {"rate_allowed", "Rate against the pitcher (log)"},
}

func (t Term) String() string { return namings[t].label }

// IsOfPlayer reports whether the term is a fact about one of the players.
func (t Term) IsOfPlayer() bool { return t >= LeftHander }

// Set has a number for each term: either the terms' values, or their coefficients.
type Set struct {
	numbers [Count]float64
}

// At returns a pointer to a term's number.
func (s *Set) At(t Term) *float64 { return &s.numbers[t] }

// Add adds another set's numbers to those of s.
func (s *Set) Add(other *Set) {
	for t, number := range &other.numbers {
		s.numbers[t] += number
	}
}

// Only returns a set with one term's number, and the others at zero.
func (s *Set) Only(t Term) Set {
	var only Set
	only.numbers[t] = s.numbers[t]
	return only
}

// Effect returns what some values add to the log-odds, where s holds the coefficients.
func (s *Set) Effect(values *Set) float64 {
	sum := 0.0
	for t, coefficient := range &s.numbers {
		sum += coefficient * values.numbers[t]
	}
	return sum
}

// Numbers returns a copy of the numbers, by Term.
func (s *Set) Numbers() []float64 { return slices.Clone(s.numbers[:]) }

// MarshalJSON writes an object of the terms that are not zero.
func (s Set) MarshalJSON() ([]byte, error) {
	byKey := map[string]float64{}
	for t, number := range s.numbers {
		if number != 0 {
			byKey[namings[t].key] = number
		}
	}
	return json.Marshal(byKey)
}

// UnmarshalJSON reads an object of terms. An unknown term is an error, since ignoring it would
// change the advice.
func (s *Set) UnmarshalJSON(text []byte) error {
	var byKey map[string]float64
	if err := json.Unmarshal(text, &byKey); err != nil {
		return err
	}
	for key, number := range byKey {
		t := slices.IndexFunc(namings[:], func(n naming) bool { return n.key == key })
		if t < 0 {
			return fmt.Errorf("unknown term %.40q", key)
		}
		s.numbers[t] = number
	}
	return nil
}

// The shares of plays on which the pitcher, and the batter, is left-handed.
// Hands are centred on them, so that an unknown hand is the league's mix.
const (
	leftHanderShare = 0.27
	leftBatterShare = 0.42
)

// lateInnings is how many of the scheduled innings are late: from the seventh of nine.
const lateInnings = 3

func (s *Set) mark(t Term, applies bool) {
	if applies {
		s.numbers[t] = 1
	}
}

// ThrowsMade returns the number of disengagements whose coefficients apply. There is no data for a
// limit of one, so players are assumed to act as major leaguers do with as many free throws left.
func ThrowsMade(limit state.Limit, disengagements int) int {
	if limit == state.NoLimit {
		return 0
	}
	return disengagements + int(state.TwoFree-limit)
}

// OfSpot returns the terms that the bases, outs and count give.
func OfSpot(bases state.Bases, outs, balls, strikes int) Set {
	var s Set
	s.mark(FullCount, balls == 3 && strikes == 2)
	s.mark(LastStrike, outs == 2 && strikes == 2)
	s.mark(RunnerOnThird, bases.Has(state.Third))
	s.mark(ThirdWithNoOuts, bases.Has(state.Third) && outs == 0)
	return s
}

// IsLate reports whether an inning is among the last three that are scheduled, or after them.
// Inning 0 belongs to no game, and is not late.
func IsLate(rules state.Rules, inning int) bool {
	return inning > 0 && inning > rules.Innings-lateInnings
}

// OfScore returns the terms that the inning and the batting side's lead give.
func OfScore(rules state.Rules, inning, diff int) Set {
	late := IsLate(rules, inning)
	last := inning > 0 && inning >= rules.Innings
	margin := max(diff, -diff)

	var s Set
	s.mark(FirstInning, inning == 1)
	s.mark(Ahead, diff > 0)
	s.mark(BehindByTwo, diff <= -2)
	s.mark(BehindByTwoLate, diff <= -2 && late)
	s.mark(BehindByTwoLast, diff <= -2 && last)
	s.mark(BehindByThree, diff <= -3)
	s.mark(MarginOfFive, margin >= 5)
	s.mark(MarginOfFiveLate, margin >= 5 && late)
	s.mark(MarginOfSeven, margin >= 7)
	s.mark(CloseAndLate, margin <= 1 && late)
	return s
}

// OfHands returns the terms that the pitcher's and the batter's hands give.
func OfHands(throws, bats state.Hand) Set {
	if bats == state.Switch {
		bats = opposite(throws)
	}
	var s Set
	s.numbers[LeftHander] = leftness(throws, leftHanderShare)
	s.numbers[LeftHandedBatter] = leftness(bats, leftBatterShare)
	return s
}

func opposite(hand state.Hand) state.Hand {
	switch hand {
	case state.Left:
		return state.Right
	case state.Right:
		return state.Left
	default:
		return ""
	}
}

// leftness returns 1 for left and 0 for right, minus the league's share of left-handers. An unknown
// hand is 0.
func leftness(hand state.Hand, leagueShare float64) float64 {
	switch hand {
	case state.Left:
		return 1 - leagueShare
	case state.Right:
		return -leagueShare
	default:
		return 0
	}
}
