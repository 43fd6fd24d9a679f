package fit

import "math"

// longestStep bounds what one day can do to an effect, in log-odds. A single
// Newton step overshoots when a rare event happens many times.
const longestStep = 1

// belief points at one effect in a model, and at its standard error.
type belief struct {
	mean *float64
	err  *float64
}

type normal struct {
	mean      float64
	deviation float64
}

// lesson is what a day's plays say about one effect.
type lesson struct {
	// surprise is how many more events there were than were expected, and
	// information is the variance of their number.
	surprise    float64
	information float64
}

func (l *lesson) add(happened bool, chance, weight float64) {
	l.surprise += weight * (indicator(happened) - chance)
	l.information += weight * chance * (1 - chance)
}

func (b belief) variance() float64 { return *b.err * *b.err }

// shareKnown runs from 0, for a player with no plays, to 1, for one who is known exactly.
func (b belief) shareKnown(priorDeviation float64) float64 {
	if *b.err >= priorDeviation {
		return 0
	}
	return 1 - b.variance()/(priorDeviation*priorDeviation)
}

// learn takes one Newton step.
func (b belief) learn(l *lesson) {
	variance := b.variance() / (1 + b.variance()*l.information)
	*b.mean += min(max(variance*l.surprise, -longestStep), longestStep)
	*b.err = math.Sqrt(variance)
}

// fade keeps a share of an effect, and lets its error grow back toward that of knowing nothing.
func (b belief) fade(kept, priorDeviation float64) {
	*b.mean *= kept
	*b.err = math.Sqrt(kept*kept*b.variance() + (1-kept*kept)*priorDeviation*priorDeviation)
}

// wander widens the error of an effect that has no value to return to.
func (b belief) wander(driftInAYear, years float64) {
	*b.err = math.Sqrt(b.variance() + driftInAYear*driftInAYear*years)
}

// changePrior takes an effect that is a distance from one prior, and makes it what
// the same plays would have given under another. Without this, a newcomer who
// has shown that he is fast would be credited again when his speed is measured.
func (b belief) changePrior(from, to normal) {
	if from == to || *b.err == 0 || from.deviation == 0 || to.deviation == 0 {
		return
	}
	// Precisions add, and so do means that are weighted by them. That lets the plays' part be taken out.
	precision := func(deviation float64) float64 { return 1 / (deviation * deviation) }
	ofPlays := max(precision(*b.err)-precision(from.deviation), 0)
	shownByPlays := *b.mean*precision(*b.err) + ofPlays*from.mean

	variance := 1 / (ofPlays + precision(to.deviation))
	*b.mean = variance * (shownByPlays - ofPlays*to.mean)
	*b.err = math.Sqrt(variance)
}
