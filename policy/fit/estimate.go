package fit

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
)

// Estimate is a figure and its standard error.
type Estimate struct {
	Value float64
	Error float64
}

// Text writes both with so many decimal places.
func (e Estimate) Text(places int) string {
	// Rounding first keeps a small loss from being written as -0.0.
	return fmt.Sprintf("%.*f ±%.*f", places, scalar.Round(e.Value, places), places, e.Error)
}

// ratio adds up two things game by game. Plays of one game share their luck, so the games give its error.
type ratio struct {
	games  []*gameRecord
	above  []float64
	below  []float64
	weight float64
}

// add must be given each game's plays together.
func (r *ratio) add(game *gameRecord, above, below float64) {
	if len(r.games) == 0 || r.games[len(r.games)-1] != game {
		r.games = append(r.games, game)
		r.above = append(r.above, 0)
		r.below = append(r.below, 0)
	}
	r.above[len(r.above)-1] += above
	r.below[len(r.below)-1] += below
	r.weight += below
}

// estimate is zero if there is nothing to divide by.
func (r *ratio) estimate() Estimate {
	if r.weight == 0 {
		return Estimate{}
	}
	value := floats.Sum(r.above) / r.weight
	variance := 0.0
	for i := range r.games {
		surprise := r.above[i] - value*r.below[i]
		variance += surprise * surprise
	}
	return Estimate{Value: value, Error: math.Sqrt(variance) / r.weight}
}
