package state

// Move is where one runner, or the batter, ends up on a play.
type Move struct {
	Runner   Player
	From, To Base
	Out      bool
}

// Apply moves all the runners at once, and adds the outs and runs. It resets the disengagements if
// a runner advanced and nobody was put out, or if the bases are left empty.
func (s *Situation) Apply(moves ...Move) {
	for _, m := range moves {
		s.Place(m.From, Player{})
	}
	advanced, retired := false, false
	for _, m := range moves {
		switch {
		case m.Out:
			s.Outs = min(s.Outs+1, 3)
			retired = true
		case m.To >= Home && s.Half == Bottom:
			s.Score.Home++
		case m.To >= Home:
			s.Score.Away++
		default:
			s.Place(m.To, m.Runner)
		}
		advanced = advanced || m.To > m.From
	}
	if advanced && !retired || s.Bases() == 0 {
		s.Disengagements = 0
	}
}

// Advance returns the moves that take every runner the given number of bases.
func (s Situation) Advance(bases int) []Move {
	var moves []Move
	for b := Third; b >= First; b-- {
		if runner := s.Runner(b); !runner.IsZero() {
			moves = append(moves, Move{Runner: runner, From: b, To: min(b+Base(bases), Home)})
		}
	}
	return moves
}

// Walk returns the moves of a batter who is awarded first, and of the runners he forces.
func (s Situation) Walk() []Move {
	moves := []Move{{Runner: s.Batter, From: Plate, To: First}}
	for b := First; !s.Runner(b).IsZero(); b++ {
		moves = append(moves, Move{Runner: s.Runner(b), From: b, To: b + 1})
	}
	return moves
}

// SetCount sets the count, limited to 3-2. Umpires sometimes lose count, so a pitch can be thrown
// at four balls or three strikes.
func (s *Situation) SetCount(balls, strikes int) {
	s.Balls = min(max(balls, 0), 3)
	s.Strikes = min(max(strikes, 0), 2)
}

// NextBatter clears the count and the disengagements for a new batter.
func (s *Situation) NextBatter(batter Player) {
	s.Batter = batter
	s.Balls, s.Strikes = 0, 0
	s.Disengagements = 0
}

// NextHalf returns the start of the next half-inning, with no players filled in.
func (s Situation) NextHalf() Situation {
	if s.Half == Top {
		return Situation{Inning: s.Inning, Half: Bottom, Score: s.Score}
	}
	return Situation{Inning: s.Inning + 1, Half: Top, Score: s.Score}
}
