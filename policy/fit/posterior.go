package fit

import "math"

// maxStep bounds what one day can do to an effect, in log-odds. A single
// Newton step overshoots when a rare event happens many times.
const maxStep = 1

// posterior points at one effect's mean and standard error in a model.
type posterior struct {
	mean *float64
	err  *float64
}

type normal struct {
	mean      float64
	deviation float64
}

// evidence is what a day's plays say about one effect.
type evidence struct {
	// residual is the observed number of events minus the expected number, and information is the
	// variance of that number.
	residual    float64
	information float64
}

func (e *evidence) add(happened bool, chance, weight float64) {
	e.residual += weight * (indicator(happened) - chance)
	e.information += weight * chance * (1 - chance)
}

func (p posterior) variance() float64 { return *p.err * *p.err }

// shareKnown returns the share of the prior variance that plays have removed: 0 for a player with
// none, and 1 for one who is known exactly.
func (p posterior) shareKnown(priorDeviation float64) float64 {
	if *p.err >= priorDeviation {
		return 0
	}
	return 1 - p.variance()/(priorDeviation*priorDeviation)
}

// learn updates the posterior with one Newton step.
func (p posterior) learn(e *evidence) {
	variance := p.variance() / (1 + p.variance()*e.information)
	*p.mean += min(max(variance*e.residual, -maxStep), maxStep)
	*p.err = math.Sqrt(variance)
}

// fade shrinks an effect toward zero, keeping the given share, and lets its error grow back toward
// the prior's.
func (p posterior) fade(kept, priorDeviation float64) {
	*p.mean *= kept
	*p.err = math.Sqrt(kept*kept*p.variance() + (1-kept*kept)*priorDeviation*priorDeviation)
}

// addDrift widens the error of an effect that follows a random walk, with no value to return to.
func (p posterior) addDrift(driftInAYear, years float64) {
	*p.err = math.Sqrt(p.variance() + driftInAYear*driftInAYear*years)
}

// changePrior converts an effect measured from one prior to what the same plays would have given
// under another. Without this, a newcomer whose plays show that he is fast would be credited again
// when his speed is measured.
func (p posterior) changePrior(from, to normal) {
	if from == to || *p.err == 0 || from.deviation == 0 || to.deviation == 0 {
		return
	}
	// Precisions add, and so do precision-weighted means. That lets the plays' contribution be
	// separated from the old prior's.
	precision := func(deviation float64) float64 { return 1 / (deviation * deviation) }
	precisionOfPlays := max(precision(*p.err)-precision(from.deviation), 0)
	weightedMeanOfPlays := *p.mean*precision(*p.err) + precisionOfPlays*from.mean

	variance := 1 / (precisionOfPlays + precision(to.deviation))
	*p.mean = variance * (weightedMeanOfPlays - precisionOfPlays*to.mean)
	*p.err = math.Sqrt(variance)
}
