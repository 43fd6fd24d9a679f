// Package cue picks the few moments of a game that are worth an interruption, and lists them from a log.
//
// A cue's importance is how likely its event is, times what that does to the chance of winning. So a
// steal that has happened and one that may happen are on one scale.
//
// Cues go to the public. They rest on what these players usually do, and never on a sign or a team's
// strategy.
package cue

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/internal/base/words"
	"leadoff/policy"
	"leadoff/state/store"
)

// The least importance that a cue needs, in points of win chance. A forecast needs less, since its
// chance of coming true is part of the figure. docs/cues.md says how these were chosen.
const (
	minForecastImportance = 0.5
	minResultImportance   = 1.0
)

const (
	// After usualCues, each cue multiplies the importance that the next one needs by stricterBy. A
	// game of many steals then keeps room for the one that decides it.
	usualCues  = 5
	stricterBy = 1.35
	maxCues    = 15
)

// The log keeps a tenth of a point of a chance, and a hundredth of a point of win chance.
const (
	importanceDecimals = 2
	chanceDecimals     = 3
	stakesDecimals     = 4
)

// Find returns the cues for a log's next update, which must be complete but for them. history is the
// log's standing updates.
func Find(model *policy.Model, u *store.Update, history []*store.Update) []store.Cue {
	if u.Scorekeeping != nil && !u.Scorekeeping.Kept {
		// A coach who only picks runners may have left the inning and the score as they began.
		return nil
	}
	f := finder{model: model, update: u}
	for _, earlier := range history {
		for _, raised := range earlier.Cues {
			f.earlier = append(f.earlier, Raised{Cue: raised, Update: earlier})
		}
	}

	var found []store.Cue
	for _, c := range []*store.Cue{f.result(), f.forecast()} {
		if c != nil && isImportantEnough(c, len(f.earlier)+len(found)) {
			found = append(found, *c)
		}
	}
	return found
}

func isImportantEnough(c *store.Cue, cuesSoFar int) bool {
	needed := minResultImportance
	switch {
	case cuesSoFar >= maxCues:
		return false
	case c.Kind == store.CueForcedBalk:
		// It is rare enough to need explaining at any score.
		return true
	case c.Kind.IsForecast():
		needed = minForecastImportance
	}
	return c.Importance >= needed*math.Pow(stricterBy, float64(max(cuesSoFar-usualCues, 0)))
}

// finder looks for the cues of one update.
type finder struct {
	model   *policy.Model
	update  *store.Update
	earlier []Raised
}

// weigh sets a cue's numbers.
func weigh(c *store.Cue, chance, stakes float64) {
	c.Chance = scalar.Round(chance, chanceDecimals)
	c.Stakes = scalar.Round(stakes, stakesDecimals)
	c.Importance = scalar.Round(100*chance*math.Abs(stakes), importanceDecimals)
}

// finish returns a cue with its text: the score and the inning, and then these sentences.
func (f finder) finish(c *store.Cue, sentences string) *store.Cue {
	info := f.update.Info
	line := fmt.Sprintf("%s, %s. %s", words.Score(info, f.update.Score), words.SpokenInning(c.Half, c.Inning), sentences)
	c.Text = words.Caption(info.Source, line)
	// A coach's times and scouting stay out of what is published.
	c.Runner = c.Runner.Identity()
	c.Pitcher = c.Pitcher.Identity()
	return c
}

// pitcherName allows for a feed that has not named him.
func pitcherName(c *store.Cue) string {
	if c.Pitcher.Name == "" {
		return "the pitcher"
	}
	return c.Pitcher.Name
}
