package policy

import (
	"fmt"
	"iter"

	"leadoff/policy/internal/batting"
	"leadoff/state"
)

// Spot is a state of the model: a situation without its people, inning or score.
type Spot struct {
	Bases          state.Bases `json:"bases"`
	Outs           int         `json:"outs"`
	Balls          int         `json:"balls"`
	Strikes        int         `json:"strikes"`
	Disengagements int         `json:"disengagements,omitempty"`
}

// inningOver is the index after the last spot's.
const (
	spots      = 3 * 4 * 3 * 3 * 8
	inningOver = spots
)

// SpotOf returns a situation's spot.
func SpotOf(s state.Situation) Spot {
	return Spot{s.Bases(), s.Outs, s.Balls, s.Strikes, s.Disengagements}
}

// Decides reports whether the runner has a lead to choose in the paper's game:
// he is alone on first, and not bound to go on a full count with two outs.
func (s Spot) Decides() bool { return s.Bases == state.OnFirst && !s.runnersGo() }

func (s Spot) runnersGo() bool {
	return s.Bases.Has(state.First) && s.Outs == 2 && s.fullCount()
}

func (s Spot) fullCount() bool { return s.Balls == 3 && s.Strikes == 2 }

func (s Spot) String() string {
	return fmt.Sprintf("bases %s, %d out, %d-%d", s.Bases, s.Outs, s.Balls, s.Strikes)
}

// index rises as an inning goes on, but for a new batter. A sweep from the
// highest index down therefore meets most values after those they depend on.
func (s Spot) index() int {
	if s.Outs >= 3 {
		return inningOver
	}
	return (((s.Outs*4+s.Balls)*3+s.Strikes)*3+s.Disengagements)*8 + int(s.Bases)
}

// spotAt undoes index.
func spotAt(i int) Spot {
	return Spot{Bases: state.Bases(i % 8), Disengagements: i / 8 % 3, Strikes: i / 24 % 3, Balls: i / 72 % 4, Outs: i / 288}
}

func (s Spot) progress() int {
	return batting.Progress(s.Bases, s.Outs, s.Balls, s.Strikes)
}

func (s Spot) valid() bool {
	return s.Bases < 8 && s.Outs >= 0 && s.Outs <= 3 && s.Balls >= 0 && s.Balls <= 3 && s.Strikes >= 0 && s.Strikes <= 2
}

// Spots yields every spot that can occur under a limit, in order of outs,
// balls, strikes, disengagements and bases.
func Spots(limit state.Limit) iter.Seq[Spot] {
	return func(yield func(Spot) bool) {
		for i := range spots {
			if s := spotAt(i); s.Disengagements <= limit.Counted() && !yield(s) {
				return
			}
		}
	}
}
