package journal

import (
	"cmp"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/state"
	"leadoff/state/store"
)

// winAddedDecimals keeps a hundredth of a point of win chance.
const winAddedDecimals = 4

// record returns what the log keeps of a play.
func (j *Journal) record(play *state.Play) *store.PlayRecord {
	record := &store.PlayRecord{
		Key:                 play.Key,
		ID:                  play.ID,
		Kind:                play.Kind,
		Text:                play.Text,
		Time:                play.Time.UTC(),
		Inning:              play.Before.Inning,
		Half:                play.Before.Half,
		Outs:                play.Before.Outs,
		Batter:              play.Before.Batter,
		Pitcher:             play.Before.Pitcher,
		Events:              play.Events,
		EndsPlateAppearance: play.EndsPlateAppearance,
		Going:               play.Going,
		Tap:                 play.Scoring,
	}
	if play.Kind.Disengages() {
		record.Runner = heldRunner(play)
	}
	if added, ok := j.model.WinAdded(j.rules, play); ok {
		record.WinAdded = new(scalar.Round(added, winAddedDecimals))
	}
	return record
}

// heldRunner returns whom a throw or a step-off was meant to hold. A step-off
// has no target, so it goes to the runner who could steal, or else the one on third.
func heldRunner(play *state.Play) state.Player {
	s := play.Before
	return cmp.Or(s.Runner(play.Target), s.Runner(s.Bases().Stealer()), s.Third)
}
