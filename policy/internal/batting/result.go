// Package batting models the batter's side of a pitch: its possible results, and how
// much more likely each ending is for one hitter against one pitcher. The fit and the
// solver both use it, so they cannot disagree.
package batting

import (
	"fmt"
	"slices"

	"leadoff/state"
)

// Result is what a pitch did for the batter.
type Result uint8

// The results. Walk and those after it end the plate appearance. A ball in play is classified by
// where the batter ended up, which every source records.
const (
	// None is the result of a pickoff throw, and of every play in a model without hitters.
	None Result = iota
	Ball
	Strike
	Foul
	Walk
	Strikeout
	// Out is a ball in play that retires him or forces a runner.
	Out
	// Single is any other way of reaching first, including an error or a hit batter.
	Single
	// Double includes triples.
	Double
	HomeRun

	// Results is how many there are, and Endings how many of them end the plate appearance.
	Results
	Endings = int(Results - Walk)
)

var resultNames = []string{"none", "ball", "strike", "foul", "walk", "strikeout", "out", "single", "double", "home_run"}

func (r Result) String() string { return resultNames[r] }

// MarshalText writes the result's name.
func (r Result) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText reads a result's name.
func (r *Result) UnmarshalText(text []byte) error {
	i := slices.Index(resultNames, string(text))
	if i < 0 {
		return fmt.Errorf("unknown result %.40q", text)
	}
	*r = Result(i)
	return nil
}

// Ends reports whether the plate appearance is over.
func (r Result) Ends() bool { return r >= Walk }

// InPlay reports whether the result is of a ball in play.
func (r Result) InPlay() bool { return r >= Out }

// Ending returns the index in a Tally of a result that ends the plate appearance.
func (r Result) Ending() int { return int(r - Walk) }

// Call returns the pitch call for a result, or "" for None.
func (r Result) Call() state.Call {
	switch r {
	case None:
		return ""
	case Ball, Walk:
		return state.Ball
	case Strike, Strikeout:
		return state.Strike
	case Foul:
		return state.Foul
	default:
		return state.InPlay
	}
}

// ResultOf returns a play's result for the batter.
func ResultOf(play *state.Play) Result {
	if play.EndsPlateAppearance {
		return endingOf(play)
	}
	switch play.Call {
	case state.Ball:
		return Ball
	case state.Strike:
		return Strike
	case state.Foul:
		return Foul
	default:
		return None
	}
}

func endingOf(play *state.Play) Result {
	reached := play.After.BaseOf(play.Before.Batter)
	switch {
	case play.Call == state.Ball:
		return Walk
	case play.Call == state.Strike, play.Call == state.Foul:
		return Strikeout
	case reached > state.First:
		return Double
	case play.After.Outs > play.Before.Outs:
		return Out
	case reached == state.First:
		return Single
	default:
		return HomeRun
	}
}
