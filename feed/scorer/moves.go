package scorer

import (
	"cmp"
	"fmt"
	"slices"

	"leadoff/state"
)

const out state.Fate = "out"

// destinations maps the text of a safe runner's state.Fate to his base.
var destinations = map[state.Fate]state.Base{"1": state.First, "2": state.Second, "3": state.Third, "home": state.Home}

// moveRunners applies the action's default moves, overridden by any that the tap gives. It refuses
// an impossible result.
func (d *playDraft) moveRunners(defaults []state.Move) error {
	given, err := d.givenMoves()
	if err != nil {
		return err
	}
	moves := override(defaults, given...)
	outs := d.Before.Outs + countOuts(moves)
	if outs > 3 {
		return refuse("That would make %d outs in the inning.", outs)
	}
	// After an edit there may be runners that the scorer never saw, and so could not move.
	if d.Scoring.Origin != nil && d.EndsPlateAppearance && outs < 3 {
		moves = withRunnersPushedOn(d.Before, moves)
	}
	leadRunnerFirst := func(a, b state.Move) int { return cmp.Compare(b.From, a.From) }
	slices.SortFunc(moves, leadRunnerFirst)

	counted := d.withoutRunsAfterWalkOff(moves)
	if outs == 3 {
		counted = d.withoutForcedRuns(counted)
	}
	d.After.Apply(counted...)
	// Runners' positions do not matter once the half-inning or the game is over.
	if outs < 3 && !d.rules.Decided(d.After) {
		if err := checkPositions(d.Before, moves); err != nil {
			return err
		}
	}

	d.describeMoves(counted, defaults)
	if outs == 3 && len(counted) < len(moves) {
		d.addText("No run counts on that third out.")
	}
	return nil
}

// givenMoves returns the moves that the tap gives explicitly.
func (d *playDraft) givenMoves() ([]state.Move, error) {
	var moves []state.Move
	for from := state.Plate; from <= state.Third; from++ {
		end := *d.Scoring.Runners.From(from)
		if end == "" {
			continue
		}
		runner := d.Before.Runner(from)
		if from == state.Plate {
			runner = d.Before.Batter
		}
		to, isSafe := destinations[end]
		switch {
		case !isSafe && end != out:
			return nil, refuse("A runner must end at 1, 2, 3, home or out; got %.20q.", end)
		case from == state.Plate && !d.EndsPlateAppearance:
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

func (d *playDraft) wasGiven(move state.Move) bool {
	return *d.Scoring.Runners.From(move.From) != ""
}

// override returns moves with others added, each replacing any move of the same runner.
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

// withRunnersPushedOn moves each runner as far as he must go to stay ahead of the one behind him.
func withRunnersPushedOn(before state.Situation, moves []state.Move) []state.Move {
	ends := override(before.Advance(0), moves...)
	slices.SortFunc(ends, func(a, b state.Move) int { return cmp.Compare(a.From, b.From) })
	behind := state.Plate
	for _, end := range ends {
		if end.Out {
			continue
		}
		if end.To <= behind {
			end.To = min(behind+1, state.Home)
			moves = override(moves, end)
		}
		behind = end.To
	}
	return moves
}

// checkPositions refuses moves that put two runners on a base, or have one pass another.
func checkPositions(before state.Situation, moves []state.Move) error {
	// Advance(0) adds a move for each runner who stays put.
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

// describeMoves adds a sentence for each move that the action's own text does not imply.
func (d *playDraft) describeMoves(moves, defaults []state.Move) {
	defaults = override(d.Before.Advance(0), defaults...)
	for _, move := range moves {
		isDefault := slices.ContainsFunc(defaults, func(other state.Move) bool {
			return other.From == move.From && other.Out == move.Out && (other.Out || other.To == move.To)
		})
		isSubject := move.From == state.Plate || !d.EndsPlateAppearance && move.From == d.Scoring.Base
		switch name := move.Runner.Name; {
		case isSubject && isDefault, move.Out && move.From == state.Plate && d.Call == state.Strike:
		case move.Out:
			d.addText(name + " is out.")
		case scores(move):
			d.addText(name + " scores.")
		case isDefault:
		case move.To == move.From:
			d.addText(fmt.Sprintf("%s holds at %s.", name, move.To))
		default:
			d.addText(fmt.Sprintf("%s to %s.", name, move.To))
		}
	}
}

// withoutForcedRuns removes the runs that do not count on a play that makes the third out.
func (d *playDraft) withoutForcedRuns(moves []state.Move) []state.Move {
	action := d.Scoring.Action
	// A walk moves the batter and each forced runner, so its length is the first unforced base.
	firstUnforced := state.Base(len(d.Before.Walk()))
	batterIsOut := slices.ContainsFunc(moves, func(m state.Move) bool { return m.Out && m.From == state.Plate })
	// Runners who are awarded a base cannot be forced out, only tagged beyond it.
	isAward := d.Call == state.Ball || action == "hit_by_pitch" || action == "interference"
	forcedRunnerIsOut := d.EndsPlateAppearance && !isAward && slices.ContainsFunc(moves, func(m state.Move) bool {
		return m.Out && m.From != state.Plate && m.From < firstUnforced
	})

	neverReached := action == "out" || action == "sacrifice" || d.Call == state.Strike
	batterMadeThirdOut := batterIsOut && neverReached && d.Before.Outs == 2
	isGroundBall := action == "fielders_choice" || action == "double_play"
	isForcePlay := isGroundBall && (forcedRunnerIsOut || batterIsOut) && !d.Scoring.TimePlay

	return slices.DeleteFunc(slices.Clone(moves), func(move state.Move) bool {
		// On other plays the forced runner may have been tagged out further on. A run then counts only if
		// the scorer entered it or marked a time play.
		inDoubt := forcedRunnerIsOut && !d.Scoring.TimePlay && !d.wasGiven(move)
		return scores(move) && (batterMadeThirdOut || isForcePlay || inDoubt)
	})
}

// withoutRunsAfterWalkOff removes runs after the one that wins the game, except on a home run.
// moves must be ordered lead runner first.
func (d *playDraft) withoutRunsAfterWalkOff(moves []state.Move) []state.Move {
	s := d.Before
	canWin := s.Half == state.Bottom && s.Inning >= d.rules.Innings
	if !canWin || d.Scoring.Action == "home_run" {
		return moves
	}
	needed := 1 - s.ScoreDiff()
	var counted []state.Move
	for _, move := range moves {
		if scores(move) {
			needed--
		}
		if !scores(move) || needed >= 0 {
			counted = append(counted, move)
		}
	}
	return counted
}
