package scorer

import (
	"slices"

	"leadoff/state"
)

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
