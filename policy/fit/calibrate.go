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
	// halfEach is the default share of a later throw's extra outs that is put down to its
	// being a better throw. The rest is put down to its being kept for long leads.
	halfEach = 0.5
	// steepest bounds what is added to the slope of throwing. It is already close to a threshold.
	steepest = 3

	// typicalPlays is how many plays stand for all those after one number of throws.
	typicalPlays = 1000
	// With fewer than fewestPlays after some number of throws, plays after any number stand in.
	fewestPlays = 100
	// leastLeadDeviation is the spread of one runner's leads against one pitcher, at the least.
	leastLeadDeviation = 1.0
	// widestShift is beyond any that the usual leads can make, in log-odds.
	widestShift = 25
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
		throws:    f.facts.spot.Disengagements,
		noLimit:   f.facts.noLimit,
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

// advised is logOdds with what advice adds for the doubt about the players.
func (p *leadPlay) advised(c policy.Component, k *policy.Coefficients) float64 {
	return float64(p.logOdds[c]) + average.Doubt(k.Intercept, float64(p.variance[c]))
}

// typical returns plays that are spread evenly through all those after each number of throws.
func typical(plays []leadPlay) (byThrows [3][]leadPlay) {
	for throws := range byThrows {
		var own []leadPlay
		for _, p := range plays {
			if p.throws == throws && !p.noLimit {
				own = append(own, p)
			}
		}
		if len(own) < fewestPlays {
			own = plays
		}
		for chunk := range slices.Chunk(own, len(own)/typicalPlays+1) {
			byThrows[throws] = append(byThrows[throws], chunk[0])
		}
	}
	return byThrows
}

// calibrate sets Usual and Steeper in components that are still at the usual
// leads. With them the model at a given lead, averaged over the leads that
// runners take, expects as many throws, outs and steals as the forecasts do.
//
// Later throws get more outs than longer leads explain, and betterThrows is the
// share of that excess which is put down to the throws themselves.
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

// calibration is that of one number of throws made.
type calibration struct {
	components []policy.Coefficients
	plays      []leadPlay
	throws     int
	// leads are those of players whose usual leads are the league's.
	leads []average.Point
}

func newCalibration(components []policy.Coefficients, plays []leadPlay, throws int) *calibration {
	var usualLeads []float64
	for _, p := range plays {
		usualLeads = append(usualLeads, float64(p.usualLead))
	}
	// The plays have their own players' part of the league's mean and spread already.
	// After a throw, for one, they are mostly of runners who always take long leads.
	mean, between := stat.PopMeanVariance(usualLeads, nil)
	within := average.LeadDeviation*average.LeadDeviation - between
	deviation := math.Sqrt(max(within, leastLeadDeviation*leastLeadDeviation))
	return &calibration{
		components: components,
		plays:      plays,
		throws:     throws,
		leads:      average.Leads(average.MeanLeads[throws]-mean, deviation),
	}
}

// atUsualLeads is a play's forecast.
func (c *calibration) atUsualLeads(p *leadPlay, component policy.Component) float64 {
	logOdds := float64(p.logOdds[component]) + c.components[component].Disengagements[c.throws]
	return usualChance(component, logOdds, float64(p.variance[component]), c.throws)
}

// atLead is the chance that advice would give, at the league's lead plus the players' usual difference.
func (c *calibration) atLead(p *leadPlay, component policy.Component, leagueLead float64) float64 {
	k := &c.components[component]
	usualLead := float64(p.usualLead)
	atCentre := p.advised(component, k) + k.Disengagements[c.throws] - k.Usual[c.throws] - k.Lead*usualLead
	slope := k.Lead + k.Steeper[c.throws]
	return glmm.Logistic(atCentre + slope*(leagueLead+usualLead-policy.CentreLead))
}

// event gives the chance of something on a play, from those of the components.
type event func(p *leadPlay, chance func(policy.Component) float64) float64

func aThrow(_ *leadPlay, chance func(policy.Component) float64) float64 {
	return chance(policy.PickoffAttempt)
}

func anOut(_ *leadPlay, chance func(policy.Component) float64) float64 {
	return chance(policy.PickoffAttempt) * chance(policy.PickoffSuccess)
}

func aSteal(p *leadPlay, chance func(policy.Component) float64) float64 {
	return float64(p.attempt) * chance(policy.StolenBase)
}

// shortfall is how many fewer of an event the model has over the leads than the forecasts have.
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

func (c *calibration) matchThrows() { c.match(policy.PickoffAttempt, aThrow) }
func (c *calibration) matchOuts()   { c.match(policy.PickoffSuccess, anOut) }
func (c *calibration) matchSteals() { c.match(policy.StolenBase, aSteal) }

// match moves one component until there is no shortfall of an event.
func (c *calibration) match(component policy.Component, of event) {
	usual := &c.components[component].Usual[c.throws]
	*usual = findZero(-widestShift, widestShift, func(shift float64) float64 {
		*usual = shift
		return c.shortfall(of)
	})
}

// shareExcess keeps a share of the edge that later throws have at a given lead,
// and has pitchers throw at longer leads until the outs add up again.
func (c *calibration) shareExcess(betterThrows float64) {
	out := &c.components[policy.PickoffSuccess]
	excess := out.Disengagements[c.throws] - (out.Usual[c.throws] - out.Usual[0])
	if excess <= 0 {
		return
	}
	out.Usual[c.throws] += (1 - betterThrows) * excess

	steeper := &c.components[policy.PickoffAttempt].Steeper[c.throws]
	*steeper = findZero(0, steepest, func(slope float64) float64 {
		*steeper = slope
		c.matchThrows()
		return -c.shortfall(anOut)
	})
	// Whatever the steepest slope cannot explain goes back to the throws.
	c.matchThrows()
	c.matchOuts()
}

// findZero bisects for where a rising function is zero, or returns the end that is nearest to it.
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
	// With a runner on third, a foot is taken to be worth what it is without.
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
