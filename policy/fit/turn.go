package fit

import (
	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// turn is one batter against one pitcher. A change of either in mid-count starts another.
type turn struct {
	// moment is that of its first play.
	moment
	// ending is batting.None if the plate appearance was left unfinished.
	ending batting.Result
	// runsToCome are those from its first play to the end of the half-inning.
	runsToCome int8
	// playedOut is set if that half-inning had three outs, and no walk-off could have cut it short.
	playedOut bool

	batter  int32
	pitcher int32
	onDeck  [state.LineupLength]int32
}

// turnOf returns the turn that starts with a play, which is one of a half-inning's.
func turnOf(rules state.Rules, play *state.Play, half []state.Play) turn {
	s := &play.Before
	end := &half[len(half)-1].After
	t := turn{
		moment:     momentOf(*s),
		runsToCome: int8(min(max(end.ScoreDiff()-s.ScoreDiff(), 0), mostRuns)),
		playedOut:  end.Outs == 3 && alwaysPlayed(rules, s),
		batter:     int32(s.Batter.ID),
		pitcher:    int32(s.Pitcher.ID),
	}
	for i, hitter := range s.OnDeck.Hitters() {
		t.onDeck[i] = int32(hitter.ID)
	}
	return t
}

// lastTurnGoesOn reports whether a situation belongs to the game's latest turn.
func (g *gameRecord) lastTurnGoesOn(s *state.Situation) bool {
	if len(g.turns) == 0 {
		return false
	}
	last := &g.turns[len(g.turns)-1]
	samePeople := last.batter == int32(s.Batter.ID) && last.pitcher == int32(s.Pitcher.ID)
	return !last.ending.Ends() && samePeople && last.sameHalf(momentOf(*s))
}

// withHitters returns s with the turn's batter, the hitters behind him and the pitcher.
func (t *turn) withHitters(s state.Situation) state.Situation {
	var onDeck [state.LineupLength]state.Player
	for i, id := range t.onDeck {
		onDeck[i].ID = int(id)
	}
	s.OnDeck = state.NewLineup(onDeck[:]...)
	s.Batter = state.Player{ID: int(t.batter)}
	s.Pitcher = state.Player{ID: int(t.pitcher)}
	return s
}

// turns yields each turn with its game.
func (s sample) turns(yield func(*gameRecord, *turn) bool) {
	for _, game := range s {
		for i := range game.turns {
			if !yield(game, &game.turns[i]) {
				return
			}
		}
	}
}
