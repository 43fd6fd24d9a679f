package state

import (
	"encoding/json"
	"slices"
	"unique"
)

// LineupLength is how many hitters behind the batter a Lineup holds. Only about
// one half-inning in fifty gets past them.
const LineupLength = 8

// Lineup is the hitters who are due up after the batter, in order. The zero
// Lineup knows of none. Lineups of the same hitters are equal, and cheap to copy.
type Lineup struct {
	hitters unique.Handle[[LineupLength]Player]
}

// NewLineup keeps the first LineupLength hitters. One who is nobody keeps his place in the order.
func NewLineup(hitters ...Player) Lineup {
	var kept [LineupLength]Player
	copy(kept[:], hitters)
	if kept == [LineupLength]Player{} {
		return Lineup{}
	}
	return Lineup{hitters: unique.Make(kept)}
}

// LineupAfter returns those who follow one place in a batting order of any
// length. In a short order, some come up twice.
func LineupAfter(order []Player, place int) Lineup {
	var hitters [LineupLength]Player
	for i := range hitters {
		hitters[i] = order[(place+1+i)%len(order)]
	}
	return NewLineup(hitters[:]...)
}

// Hitters has nobody in the places that are not known.
func (l Lineup) Hitters() [LineupLength]Player {
	if l == (Lineup{}) {
		return [LineupLength]Player{}
	}
	return l.hitters.Value()
}

// MarshalJSON writes a list that ends with the last hitter who is known.
func (l Lineup) MarshalJSON() ([]byte, error) {
	hitters := l.Hitters()
	known := hitters[:]
	for len(known) > 0 && known[len(known)-1].IsZero() {
		known = known[:len(known)-1]
	}
	return json.Marshal(known)
}

// UnmarshalJSON reads a list of players.
func (l *Lineup) UnmarshalJSON(text []byte) error {
	var hitters []Player
	if err := json.Unmarshal(text, &hitters); err != nil {
		return err
	}
	*l = NewLineup(hitters...)
	return nil
}

// NextUp returns s with the hitter on deck at the plate, as at the start of his
// turn. His side is left unknown. A full lineup is taken to come round again.
func (s Situation) NextUp() Situation {
	hitters := s.OnDeck.Hitters()
	order := append([]Player{s.Batter}, hitters[:]...)

	// The order has gone round once already if its last hitter is in it twice.
	var joins Player
	if last := hitters[LineupLength-1]; !last.IsZero() {
		joins = order[(slices.Index(order, last)+1)%len(order)]
	}
	s.NextBatter(hitters[0])
	s.OnDeck = NewLineup(append(order[2:], joins)...)
	s.Bats = ""
	return s
}
