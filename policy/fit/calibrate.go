package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/policy/internal/average"
)

// leadComponents are those that depend on the lead, for a runner alone on first.
var leadComponents = []policy.Component{policy.PickoffAttempt, policy.PickoffSuccess, policy.StolenBase}

const (
	// defaultBetterThrows is the share of a later throw's extra outs that is attributed to its
	// being a better throw. The rest is attributed to pitchers saving it for long leads.
	defaultBetterThrows = 0.5
	// maxExtraSlope bounds what is added to the slope of a pickoff attempt. At this value, throwing
	// is already close to a threshold rule.
	maxExtraSlope = 3

	// typicalPlays is about how many plays are sampled for each number of throws.
	typicalPlays = 1000
	// With fewer than minPlays after some number of throws, all plays are used instead.
	minPlays = 100
	// minLeadDeviation is a floor on the standard deviation of one runner's leads against one
	// pitcher.
	minLeadDeviation = 1.0
	// maxShift bounds the search for Usual, in log-odds. No real leads could shift it so far.
	maxShift = 25
)

// leadPlay is a play with a runner alone on first, as the learner forecast it.
type leadPlay struct {
	*row
	throws  int
	noLimit bool
	// logOdds leave out the throws made and the limit. They and variance are by Component.
	logOdds  [policy.PaperComponents]float32
	variance [policy.PaperComponents]float32
	// attempt is the chance that he tries to steal on a pitch.
	attempt   float32
	usualLead float32
}

func newLeadPlay(r *row, f *forecast, components []policy.Coefficients) leadPlay {
	p := leadPlay{
		row:       r,
		throws:    f.covariates.spot.Disengagements,
		noLimit:   f.covariates.noLimit,
		attempt:   float32(f.chance(policy.RunnerGoing) * (1 - f.chance(policy.BatterInterruption))),
		usualLead: float32(f.usualLead),
	}
	for _, c := range leadComponents {
		p.logOdds[c] = float32(f.logOdds[c] - p.rulesEffect(&components[c]))
		p.variance[c] = float32(f.variance[c])
	}
	return p
}

// rulesEffect is what the throws made and the limit add to the play's log-odds.
func (p *leadPlay) rulesEffect(k *policy.Coefficients) float64 {
	return k.Disengagements[p.throws] + indicator(p.noLimit)*k.NoLimit
}

// advised returns logOdds plus the shift that advice adds for uncertainty about the players.
func (p *leadPlay) advised(c policy.Component, k *policy.Coefficients) float64 {
	return float64(p.logOdds[c]) + average.UncertaintyShift(k.Intercept, float64(p.variance[c]))
}

// typical returns an evenly spaced sample of the plays after each number of throws.
func typical(plays []leadPlay) (byThrows [3][]leadPlay) {
	for throws := range byThrows {
		var own []leadPlay
		for _, p := range plays {
			if p.throws == throws && !p.noLimit {
				own = append(own, p)
			}
		}
		if len(own) < minPlays {
			own = plays
		}
		for chunk := range slices.Chunk(own, len(own)/typicalPlays+1) {
			byThrows[throws] = append(byThrows[throws], chunk[0])
		}
	}
	return byThrows
}

// calibrate sets Usual and Steeper in components that are still at the usual leads. Afterwards the
// model at a given lead, averaged over the leads that runners take, expects as many throws, outs
// and steals as the forecasts do.
//
// Later throws get more outs than longer leads explain. betterThrows is the share of that excess
// attributed to the throws themselves.
func calibrate(components []policy.Coefficients, plays [3][]leadPlay, betterThrows float64) {
	for throws, own := range plays {
		if len(own) == 0 {
			continue
		}
		c := newCalibration(components, own, throws)
		c.matchThrows()
		c.matchOuts()
		if throws > 0 {
			c.shareExcess(betterThrows)
		}
		c.matchSteals()
	}
}

// calibration calibrates the components for one number of throws made.
type calibration struct {
	components []policy.Coefficients
	plays      []leadPlay
	throws     int
	// leads is the distribution of leads for players whose usual leads are the league's.
	leads []average.Point
}

func newCalibration(components []policy.Coefficients, plays []leadPlay, throws int) *calibration {
	var usualLeads []float64
	for _, p := range plays {
		usualLeads = append(usualLeads, float64(p.usualLead))
	}
	// The players' usual leads already account for part of the league's mean and variance, so
	// remove that part. After a throw, for example, most plays are by runners who always take long
	// leads.
	mean, between := stat.PopMeanVariance(usualLeads, nil)
	within := average.LeadDeviation*average.LeadDeviation - between
	deviation := math.Sqrt(max(within, minLeadDeviation*minLeadDeviation))
	return &calibration{
		components: components,
		plays:      plays,
		throws:     throws,
		leads:      average.Leads(average.MeanLeads[throws]-mean, deviation),
	}
}

// atUsualLeads returns a play's forecast probability.
func (c *calibration) atUsualLeads(p *leadPlay, component policy.Component) float64 {
	logOdds := float64(p.logOdds[component]) + c.components[component].Disengagements[c.throws]
	return usualChance(component, logOdds, float64(p.variance[component]), c.throws)
}

// atLead returns the probability that advice would give, at leagueLead plus the players' usual
// difference from the league.
func (c *calibration) atLead(p *leadPlay, component policy.Component, leagueLead float64) float64 {
	k := &c.components[component]
	usualLead := float64(p.usualLead)
	atCentre := p.advised(component, k) + k.Disengagements[c.throws] - k.Usual[c.throws] - k.Lead*usualLead
	slope := k.Lead + k.Steeper[c.throws]
	return glmm.Logistic(atCentre + slope*(leagueLead+usualLead-policy.CentreLead))
}

// event returns the probability of something on a play, given the components' probabilities.
type event func(p *leadPlay, chance func(policy.Component) float64) float64

func throwEvent(_ *leadPlay, chance func(policy.Component) float64) float64 {
	return chance(policy.PickoffAttempt)
}

func outEvent(_ *leadPlay, chance func(policy.Component) float64) float64 {
	return chance(policy.PickoffAttempt) * chance(policy.PickoffSuccess)
}

func stealEvent(p *leadPlay, chance func(policy.Component) float64) float64 {
	return float64(p.attempt) * chance(policy.StolenBase)
}

// shortfall returns the forecasts' expected count of an event, minus the model's when averaged over
// the leads.
func (c *calibration) shortfall(of event) float64 {
	var p *leadPlay
	var lead float64
	forecast := func(component policy.Component) float64 { return c.atUsualLeads(p, component) }
	atLead := func(component policy.Component) float64 { return c.atLead(p, component, lead) }

	sum := 0.0
	for i := range c.plays {
		p = &c.plays[i]
		sum += of(p, forecast)
		for _, point := range c.leads {
			lead = point.Lead
			sum -= point.Share * of(p, atLead)
		}
	}
	return sum
}

func (c *calibration) matchThrows() { c.match(policy.PickoffAttempt, throwEvent) }
func (c *calibration) matchOuts()   { c.match(policy.PickoffSuccess, outEvent) }
func (c *calibration) matchSteals() { c.match(policy.StolenBase, stealEvent) }

// match adjusts one component's Usual until an event's shortfall is zero.
func (c *calibration) match(component policy.Component, of event) {
	usual := &c.components[component].Usual[c.throws]
	*usual = findZero(-maxShift, maxShift, func(shift float64) float64 {
		*usual = shift
		return c.shortfall(of)
	})
}

// shareExcess keeps the given share of later throws' extra success at a fixed lead. It explains the
// rest by steepening the slope of throwing, until the outs match again.
func (c *calibration) shareExcess(betterThrows float64) {
	out := &c.components[policy.PickoffSuccess]
	excess := out.Disengagements[c.throws] - (out.Usual[c.throws] - out.Usual[0])
	if excess <= 0 {
		return
	}
	out.Usual[c.throws] += (1 - betterThrows) * excess

	steeper := &c.components[policy.PickoffAttempt].Steeper[c.throws]
	*steeper = findZero(0, maxExtraSlope, func(slope float64) float64 {
		*steeper = slope
		c.matchThrows()
		return -c.shortfall(outEvent)
	})
	// Attribute whatever the steepest slope cannot explain to better throws.
	c.matchThrows()
	c.matchOuts()
}

// findZero returns the root of an increasing function by bisection, or the nearer end if there is
// none in the range.
func findZero(low, high float64, f func(float64) float64) float64 {
	const closeEnough = 1e-3
	for high-low > closeEnough {
		middle := (low + high) / 2
		if f(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}

// atFixedLead returns calibrated components with their intercepts moved from the usual leads to CentreLead.
func atFixedLead(calibrated []policy.Coefficients) []policy.Coefficients {
	components := slices.Clone(calibrated)
	// Assume that a foot of lead is worth the same with a runner on third.
	alone := &components[policy.StolenBase]
	withThird := &components[policy.StealWithThird]
	withThird.Lead = alone.Lead
	withThird.Steeper = alone.Steeper
	withThird.Usual = alone.Usual

	for c := range components {
		k := &components[c]
		k.Intercept -= k.Usual[0]
		for throws := range k.Disengagements {
			k.Disengagements[throws] -= k.Usual[throws] - k.Usual[0]
		}
		roundCoefficients(k)
	}
	return components
}
