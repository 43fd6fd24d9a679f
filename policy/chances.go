package policy

import (
	"leadoff/policy/internal/term"
	"leadoff/state"
)

// Leads run from 0 to 20 feet in tenths; a step is an index into them.
const leadSteps = 201

func feet(step int) float64 { return float64(step) / 10 }

// Mode is how the pitcher is taken to behave.
type Mode int

// The modes.
const (
	// Exploit is the paper's one-player MDP: pitchers throw over as they have been seen to.
	Exploit Mode = iota
	// Equilibrium is its two-player game: the pitcher sees the lead and does his best.
	Equilibrium
	modes
)

// slope is what a foot of lead adds to the log-odds after some throws.
func (k *Coefficients) slope(throws int) float64 {
	return k.Lead + k.Steeper[throws]
}

// logOdds are those of a spot and a lead, before any matchup's effects.
func (k *Coefficients) logOdds(limit state.Limit, s Spot, lead float64) float64 {
	throws := term.ThrowsMade(limit, s.Disengagements)
	terms := term.OfSpot(s.Bases, s.Outs, s.Balls, s.Strikes)
	atCentre := k.Intercept + k.Outs[s.Outs] + k.Balls[s.Balls] + k.Strikes[s.Strikes] + k.Disengagements[throws]
	return atCentre + k.Terms.Effect(&terms) + k.slope(throws)*(lead-CentreLead)
}

// rulesEffect is what a limit adds to the log-odds. Without one, Exploit plays
// against the league of 2022, the last measured so. Equilibrium changes the rule
// and nothing else.
func (k *Coefficients) rulesEffect(limit state.Limit, mode Mode) float64 {
	if limit == state.NoLimit && mode == Exploit {
		return k.NoLimit
	}
	return 0
}

// chances are the paper's five probabilities at one spot and lead, by Component.
type chances [PaperComponents]float64

// byOutcome holds a number for each of the six outcomes.
type byOutcome [outcomes]float64

// pickoff is the chance of a throw that gets the runner.
func (p *chances) pickoff() float64 {
	return p[PickoffAttempt] * p[PickoffSuccess]
}

// throwAndPitch returns what a throw and a pitch are worth, given the outcomes' values.
func (p *chances) throwAndPitch(value *byOutcome) (throw, pitch float64) {
	throw = mix(p[PickoffSuccess], value[PickedOff], value[BackSafely])
	attempt := mix(p[StolenBase], value[Stole], value[Caught])
	going := mix(p[BatterInterruption], value[Interrupted], attempt)
	pitch = mix(p[RunnerGoing], going, value[Stayed])
	return throw, pitch
}

// worth returns the value of the lead that p was taken at, given the outcomes' values.
func (p *chances) worth(value *byOutcome, mode Mode) float64 {
	throw, pitch := p.throwAndPitch(value)
	if mode == Equilibrium {
		return min(throw, pitch)
	}
	return mix(p[PickoffAttempt], throw, pitch)
}

// mix is a with probability p, and otherwise b.
func mix(p, a, b float64) float64 { return b + p*(a-b) }

// spotOdds are a matchup's odds in one spot, laid out so that taking a chance needs no exponential.
type spotOdds struct {
	atCentre [PaperComponents]float64
	// byLead is what each step multiplies a component's odds by.
	byLead *[PaperComponents][leadSteps]float64
}

func (o *spotOdds) odds(c Component, step int) float64 {
	return o.atCentre[c] * o.byLead[c][step]
}

func (o *spotOdds) chance(c Component, step int) float64 {
	odds := o.odds(c, step)
	return odds / (1 + odds)
}

func (o *spotOdds) at(step int) chances {
	var p chances
	for c := range PaperComponents {
		p[c] = o.chance(c, step)
	}
	return p
}
