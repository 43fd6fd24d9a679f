package scorer

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/state"
)

const out state.Fate = "out"

var baseOfFate = map[state.Fate]state.Base{"1": state.First, "2": state.Second, "3": state.Third, "home": state.Home}

// move ends a play. It takes the action's usual moves, and those that the tap gives in their place.
func (e *entry) move(usual []state.Move) error {
	given, err := e.givenMoves()
	if err != nil {
		return err
	}
	moves := override(usual, given...)
	leadRunnerFirst := func(a, b state.Move) int { return cmp.Compare(b.From, a.From) }
	slices.SortFunc(moves, leadRunnerFirst)

	outs := e.Before.Outs + countOuts(moves)
	if outs > 3 {
		return refuse("That would make %d outs in the inning.", outs)
	}
	standing := e.withoutSpareRuns(moves)
	if outs == 3 {
		standing = e.withoutForcedRuns(standing)
	}
	e.After.Apply(standing...)
	// Where runners stand no longer matters once the half-inning is over.
	if outs < 3 && !e.rules.Decided(e.After) {
		if err := checkPlaces(e.Before, moves); err != nil {
			return err
		}
	}

	e.tell(standing, usual)
	if outs == 3 && len(standing) < len(moves) {
		e.say("No run counts on that third out.")
	}
	return nil
}

// givenMoves reads the tap's runners.
func (e *entry) givenMoves() ([]state.Move, error) {
	var moves []state.Move
	for from := state.Plate; from <= state.Third; from++ {
		fate := *e.Scoring.Runners.From(from)
		if fate == "" {
			continue
		}
		runner := e.Before.Runner(from)
		if from == state.Plate {
			runner = e.Before.Batter
		}
		to, isSafe := baseOfFate[fate]
		switch {
		case !isSafe && fate != out:
			return nil, refuse("A runner ends at 1, 2, 3, home or out, not %.20q.", fate)
		case from == state.Plate && !e.EndsPlateAppearance:
			return nil, refuse("The batter is still up, so he goes nowhere.")
		case runner.IsZero():
			return nil, refuse("There is no runner on %s.", from)
		case isSafe && to < from:
			return nil, refuse("%s cannot go back to %s.", runner.Name, to)
		}
		moves = append(moves, state.Move{Runner: runner, From: from, To: to, Out: !isSafe})
	}
	return moves, nil
}

func (e *entry) wasGiven(move state.Move) bool {
	return *e.Scoring.Runners.From(move.From) != ""
}

// override returns some moves with others in the place of the same runners'.
func override(moves []state.Move, others ...state.Move) []state.Move {
	kept := slices.DeleteFunc(slices.Clone(moves), func(move state.Move) bool {
		return slices.ContainsFunc(others, func(other state.Move) bool { return other.From == move.From })
	})
	return append(kept, others...)
}

func countOuts(moves []state.Move) int {
	outs := 0
	for _, move := range moves {
		if move.Out {
			outs++
		}
	}
	return outs
}

func scores(move state.Move) bool {
	return !move.Out && move.To == state.Home
}

// checkPlaces refuses two runners on a base, and one who has passed another.
func checkPlaces(before state.Situation, moves []state.Move) error {
	ends := override(before.Advance(0), moves...)
	for _, ahead := range ends {
		for _, behind := range ends {
			switch {
			case ahead.Out, behind.Out, scores(ahead), behind.From >= ahead.From, behind.To < ahead.To:
			case behind.To > ahead.To:
				return refuse("%s cannot pass %s.", behind.Runner.Name, ahead.Runner.Name)
			case ahead.To == ahead.From:
				return refuse("%s is on %s. Move him first.", ahead.Runner.Name, ahead.To)
			default:
				return refuse("%s and %s cannot both end on %s.", behind.Runner.Name, ahead.Runner.Name, ahead.To)
			}
		}
	}
	return nil
}

// tell adds to the text what the action's own words leave out.
func (e *entry) tell(moves, usual []state.Move) {
	usual = override(e.Before.Advance(0), usual...)
	for _, move := range moves {
		isUsual := slices.ContainsFunc(usual, func(other state.Move) bool {
			return other.From == move.From && other.Out == move.Out && (other.Out || other.To == move.To)
		})
		isSubject := move.From == state.Plate || !e.EndsPlateAppearance && move.From == e.Scoring.Base
		switch name := move.Runner.Name; {
		case isSubject && isUsual:
		case move.Out:
			e.say(name + " is out.")
		case scores(move):
			e.say(name + " scores.")
		case isUsual:
		case move.To == move.From:
			e.say(fmt.Sprintf("%s holds at %s.", name, move.To))
		default:
			e.say(fmt.Sprintf("%s to %s.", name, move.To))
		}
	}
}

// withoutForcedRuns drops the runs that do not count on a play which makes the third out.
func (e *entry) withoutForcedRuns(moves []state.Move) []state.Move {
	action := e.Scoring.Action
	// A walk moves the batter and just those who are forced, so the first base that it leaves alone has this number.
	firstUnforced := state.Base(len(e.Before.Walk()))
	batterIsOut := slices.ContainsFunc(moves, func(m state.Move) bool { return m.Out && m.From == state.Plate })
	forcedRunnerIsOut := e.EndsPlateAppearance && slices.ContainsFunc(moves, func(m state.Move) bool {
		return m.Out && m.From != state.Plate && m.From < firstUnforced
	})

	neverReached := action == "out" || action == "sacrifice" || e.Call == state.Strike
	batterMadeThirdOut := batterIsOut && neverReached && e.Before.Outs == 2
	isForcePlay := (action == "fielders_choice" || action == "double_play") && forcedRunnerIsOut && !e.Scoring.TimePlay

	return slices.DeleteFunc(slices.Clone(moves), func(move state.Move) bool {
		// On any other play that runner may have been tagged further on, so only the scorer can say that a run was in time.
		inDoubt := forcedRunnerIsOut && !e.Scoring.TimePlay && !e.wasGiven(move)
		return scores(move) && (batterMadeThirdOut || isForcePlay || inDoubt)
	})
}

// withoutSpareRuns ends a game with its winning run, unless that comes on a home run. The lead runner's move comes first.
func (e *entry) withoutSpareRuns(moves []state.Move) []state.Move {
	s := e.Before
	canWin := s.Half == state.Bottom && s.Inning >= e.rules.Innings
	if !canWin || e.Scoring.Action == "home_run" {
		return moves
	}
	needed := 1 - s.ScoreDiff()
	var standing []state.Move
	for _, move := range moves {
		if scores(move) {
			needed--
		}
		if !scores(move) || needed >= 0 {
			standing = append(standing, move)
		}
	}
	return standing
}
