package state

import (
	"encoding/json"
	"slices"
	"unique"
)

// LineupLength is how many hitters behind the batter a Lineup holds. Only about
// one half-inning in fifty gets past them.
const LineupLength = 8

// Lineup is the hitters who are due up after the batter, in order. The zero Lineup is unknown.
// Lineups of the same hitters compare equal, and are cheap to copy.
type Lineup struct {
	hitters unique.Handle[[LineupLength]Player]
}

// NewLineup returns a Lineup of the first LineupLength hitters. A zero Player holds the place of
// an unknown hitter.
func NewLineup(hitters ...Player) Lineup {
	var kept [LineupLength]Player
	copy(kept[:], hitters)
	if kept == [LineupLength]Player{} {
		return Lineup{}
	}
	return Lineup{hitters: unique.Make(kept)}
}

// LineupAfter returns the hitters who follow order[place]. The order may have any length; in a
// short one, some hitters appear twice.
func LineupAfter(order []Player, place int) Lineup {
	var hitters [LineupLength]Player
	for i := range hitters {
		hitters[i] = order[(place+1+i)%len(order)]
	}
	return NewLineup(hitters[:]...)
}

// Hitters returns the hitters in order, with the zero Player for any who is unknown.
func (l Lineup) Hitters() [LineupLength]Player {
	if l == (Lineup{}) {
		return [LineupLength]Player{}
	}
	return l.hitters.Value()
}

// MarshalJSON writes a list of players, without any unknown ones at its end.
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

// NextUp returns s with the on-deck hitter at the plate, at the start of his plate appearance, and
// with Bats cleared. A full lineup is assumed to wrap around.
func (s Situation) NextUp() Situation {
	hitters := s.OnDeck.Hitters()
	order := append([]Player{s.Batter}, hitters[:]...)

	// In a short order the last hitter appears twice, and whoever followed him the first time follows
	// him again. Otherwise the current batter does.
	var newLast Player
	if last := hitters[LineupLength-1]; !last.IsZero() {
		newLast = order[(slices.Index(order, last)+1)%len(order)]
	}
	s.NextBatter(hitters[0])
	s.OnDeck = NewLineup(append(order[2:], newLast)...)
	s.Bats = ""
	return s
}
