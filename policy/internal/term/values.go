package term

import "leadoff/state"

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

// ThrowsMade is the number of disengagements whose coefficients apply. Under a
// limit of one, nobody has been measured, so players are taken to act as major
// leaguers do with as many free throws left.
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
