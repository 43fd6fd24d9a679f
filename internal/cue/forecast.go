package cue

import (
	"fmt"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/state"
	"leadoff/state/store"
)

// The chance of an attempt that each kind of forecast needs. The last is the least of them.
const (
	minLikelyToGo  = 0.20
	minOutOfThrows = 0.10
	minHighStakes  = 0.08
)

// highStakes is the least difference in win chance between safe and out that is a cue by itself.
const highStakes = 0.08

// forecast returns the cue for the runner on first, or nil. The model does not forecast who tries for third.
func (f finder) forecast() *store.Cue {
	if f.update.Situation == nil || f.update.NoAdvice != "" {
		return nil
	}
	s := *f.update.Situation
	rules := f.update.Info.Rules
	chance := f.model.AttemptChance(rules, s)
	if chance < minHighStakes {
		return nil
	}
	safe := state.Move{Runner: s.First, From: state.First, To: state.Second}
	out := state.Move{Runner: s.First, From: state.First, Out: true}
	stakes := f.winChanceAfter(s, safe) - f.winChanceAfter(s, out)

	var kind store.CueKind
	switch {
	case chance >= minOutOfThrows && rules.Exhausted(s):
		kind = store.CueOutOfThrows
	case chance >= minLikelyToGo:
		kind = store.CueLikelyToGo
	case stakes >= highStakes:
		kind = store.CueHighStakes
	default:
		return nil
	}
	c := &store.Cue{Kind: kind, Runner: s.First, Pitcher: s.Pitcher, Inning: s.Inning, Half: s.Half}
	weigh(c, chance, stakes)
	if slices.ContainsFunc(f.earlier, func(earlier Raised) bool { return covers(earlier.Cue, c) }) {
		return nil
	}
	return f.finish(c, f.forecastSentences(c))
}

// winChanceAfter returns the batting side's, once a runner has moved.
func (f finder) winChanceAfter(s state.Situation, move state.Move) float64 {
	s.Apply(move)
	return f.model.WinChance(f.update.Info.Rules, s)
}

// urgency orders the forecasts.
var urgency = map[store.CueKind]int{
	store.CueHighStakes:  1,
	store.CueLikelyToGo:  2,
	store.CueOutOfThrows: 3,
}

// covers reports whether an earlier cue leaves nothing for a forecast to add. A second forecast for
// one runner is news only if it is both more urgent and more important.
func covers(earlier store.Cue, forecast *store.Cue) bool {
	sameHalf := earlier.Inning == forecast.Inning && earlier.Half == forecast.Half
	if !earlier.Kind.IsForecast() || !sameHalf || !earlier.Runner.Is(forecast.Runner) {
		return false
	}
	return urgency[forecast.Kind] <= urgency[earlier.Kind] || forecast.Importance <= earlier.Importance
}

func (f finder) forecastSentences(c *store.Cue) string {
	batting, _ := f.update.Info.Sides(c.Half)
	runner := fmt.Sprintf("%s (%s)", c.Runner.Name, batting.Abbreviation)
	pitcher := pitcherName(c)
	chance := fmt.Sprintf("the model puts the chance of a steal attempt in this at-bat at %s.", words.Chance(c.Chance))

	switch c.Kind {
	case store.CueOutOfThrows:
		return fmt.Sprintf("With %s on first, %s is out of free pickoff throws: %s", runner, pitcher, chance)
	case store.CueLikelyToGo:
		return fmt.Sprintf("Watch %s on first against %s: %s", runner, pitcher, chance)
	default:
		return fmt.Sprintf("A steal would matter here, with %s on first against %s: the model has %s points of win chance between safe and out.",
			runner, pitcher, words.UnsignedPoints(c.Stakes))
	}
}
