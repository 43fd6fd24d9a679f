package plan

import (
	"cmp"
	"slices"

	"leadoff/policy"
)

// ThrowsOver is when a pitcher throws to first, with a runner alone there.
type ThrowsOver struct {
	ByCount []ThrowRate
	// ByThrowsMade is empty where there is no limit on them.
	ByThrowsMade []ThrowRate
	// Plays is how many his record has in all.
	Plays int
}

// All returns the rates by count, and then by throws made.
func (t *ThrowsOver) All() []ThrowRate { return slices.Concat(t.ByCount, t.ByThrowsMade) }

// ThrowRate is how often he throws over in some situations.
type ThrowRate struct {
	Name string
	// Throws and Plays are his record, over the seasons that the plan has.
	Throws int
	Plays  int
	// Estimate is the model's chance of a throw to an average runner.
	Estimate float64
}

// Rate returns the share of his plays that were throws, or 0 if he has none.
func (r ThrowRate) Rate() float64 { return float64(r.Throws) / float64(cmp.Or(r.Plays, 1)) }

// IsTelling reports whether there are enough plays for their rate to be worth printing.
func (r ThrowRate) IsTelling() bool {
	const minPlays = 10
	return r.Plays >= minPlays
}

var throwsMadeNames = [...]string{"None", "One", "Two"}

func (m *Matchups) throwsOver(pitcher Rating) *ThrowsOver {
	ladder := []int{0, 1, 2}[:m.Rungs()]
	throws := &ThrowsOver{}
	for _, count := range counts {
		rate := m.throwRate(pitcher, ladder, []Count{count})
		rate.Name = count.String()
		throws.ByCount = append(throws.ByCount, rate)
		throws.Plays += rate.Plays
	}
	if len(ladder) == 1 {
		return throws
	}
	for _, made := range ladder {
		rate := m.throwRate(pitcher, []int{made}, counts)
		rate.Name = throwsMadeNames[made]
		throws.ByThrowsMade = append(throws.ByThrowsMade, rate)
	}
	return throws
}

// throwRate adds up some numbers of throws made, in some counts. The estimate weighs each as his
// record does, so that the two can be compared. With no record, it is for the first of each.
func (m *Matchups) throwRate(pitcher Rating, throwsMade []int, counts []Count) ThrowRate {
	estimate := func(made int, count Count) float64 {
		s := count.in(pitcher.situation)
		s.Disengagements = made
		return m.forecast(s, policy.PickoffAttempt)
	}

	var rate ThrowRate
	expected := 0.0
	for _, season := range pitcher.Record {
		for _, made := range throwsMade {
			for _, count := range counts {
				plays := count.of(season.Plays[made])
				rate.Plays += plays
				rate.Throws += count.of(season.Throws[made])
				expected += float64(plays) * estimate(made, count)
			}
		}
	}
	if rate.Plays == 0 {
		return ThrowRate{Estimate: estimate(throwsMade[0], counts[0])}
	}
	rate.Estimate = expected / float64(rate.Plays)
	return rate
}
