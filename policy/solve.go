package policy

import "math"

const (
	// maxLevelSize is how many decisions can have one number of outs: by balls, strikes and disengagements.
	maxLevelSize = 4 * 3 * 3
	// Only the first sweeps are extrapolated, since ordinary sweeps are sure to converge.
	extrapolateEvery = 3
	lastExtrapolated = 9
	stepsPerFoot     = 10
)

// solve is the tuned solver. Outs never decrease, so it solves for two outs, then one, then none.
// Each level uses Gauss-Seidel sweeps that start from the average matchup's solution.
func (p *problem) solve(e effects, mode Mode) solution {
	ratios := p.oddsRatios(e, mode)
	solved := p.average[mode].clone()

	var buffer [maxLevelSize]choice
	for slot := 0; slot < len(p.decisions); {
		// A level is the decisions with one number of outs.
		level := buffer[:0]
		for outs := p.decisions[slot].Outs; slot < len(p.decisions) && p.decisions[slot].Outs == outs; slot++ {
			level = append(level, p.choiceInLevel(slot, mode, ratios, solved))
		}
		solveLevel(level, solved)
	}
	return solved
}

func solveLevel(level []choice, solved solution) {
	for sweeps := 1; ; sweeps++ {
		converged := sweep(level, solved) <= tolerance
		if converged && !searchOtherPeaks(level, solved) {
			return
		}
		if sweeps%extrapolateEvery == 0 && sweeps <= lastExtrapolated {
			extrapolate(level, solved)
		}
	}
}

// choice is one decision while its level is being solved.
type choice struct {
	slot int
	mode Mode
	odds spotOdds
	rows *[outcomes]row
	// returns is each outcome's probability of leading straight back to this decision.
	returns byOutcome

	// These are the probabilities of the three things a runner can do on a pitch. They sum to 1.
	stays       float64
	interrupted float64
	attempts    float64

	// known is the part of each outcome's value that comes from levels already solved. value adds
	// the other decisions of this level.
	known byOutcome
	value byOutcome

	// moved and movedBefore are how far the last two sweeps moved the decision's own value.
	moved       float64
	movedBefore float64
}

func (p *process) newChoice(slot int, mode Mode, ratios oddsRatios) choice {
	c := choice{slot: slot, mode: mode, odds: p.oddsAt(slot, ratios)}
	// Neither probability depends on the lead, which Coefficients.check enforces, so any step will
	// do.
	going := c.odds.chance(RunnerGoing, 0)
	interruption := c.odds.chance(BatterInterruption, 0)
	c.stays = 1 - going
	c.interrupted = going * interruption
	c.attempts = going * (1 - interruption)
	return c
}

// choiceInLevel returns a choice that starts from the values of the levels already solved.
func (p *problem) choiceInLevel(slot int, mode Mode, ratios oddsRatios, solved solution) choice {
	c := p.newChoice(slot, mode, ratios)
	c.rows = &p.rows[slot]
	for outcome := range outcomes {
		c.known[outcome] = p.rowConstant[slot][outcome] + dot(c.rows[outcome].later, solved.value)
		c.returns[outcome] = c.rows[outcome].self
	}
	return c
}

// worth returns the decision's value if the runner takes this lead every time that play returns to
// it. Summing those returns in closed form saves sweeps.
func (c *choice) worth(step int) float64 {
	value := &c.value
	returns := &c.returns

	pickedOff := c.odds.chance(PickoffSuccess, step)
	throw := mix(pickedOff, value[PickedOff], value[BackSafely])
	throwReturns := mix(pickedOff, returns[PickedOff], returns[BackSafely])

	safe := c.odds.chance(StolenBase, step)
	attempt := mix(safe, value[Stole], value[Caught])
	attemptReturns := mix(safe, returns[Stole], returns[Caught])
	pitch := c.stays*value[Stayed] + c.interrupted*value[Interrupted] + c.attempts*attempt
	pitchReturns := c.stays*returns[Stayed] + c.interrupted*returns[Interrupted] + c.attempts*attemptReturns

	if c.mode == Equilibrium {
		return min(throw/(1-throwReturns), pitch/(1-pitchReturns))
	}
	// This is value / (1 - returns) for the mix of throw and pitch, with both sides multiplied by 1
	// + oddsOfThrow, which saves a division.
	oddsOfThrow := c.odds.odds(PickoffAttempt, step)
	return (oddsOfThrow*throw + pitch) / (oddsOfThrow*(1-throwReturns) + 1 - pitchReturns)
}

// climb returns the local maximum reached by hill climbing from a step, and its value.
func (c *choice) climb(step int) (peak int, peakValue float64) {
	peak = step
	peakValue = c.worth(step)
	for _, direction := range [...]int{1, -1} {
		for next := peak + direction; next >= 0 && next < leadSteps; next += direction {
			worth := c.worth(next)
			if worth <= peakValue {
				break
			}
			peak = next
			peakValue = worth
		}
		if peak != step {
			break
		}
	}
	return peak, peakValue
}

// sweep improves each decision of a level once, and returns the largest change.
func sweep(level []choice, solved solution) (change float64) {
	for i := range level {
		c := &level[i]
		for outcome := range outcomes {
			c.value[outcome] = c.known[outcome] + dot(c.rows[outcome].peers, solved.value)
		}
		step, worth := c.climb(int(solved.steps[c.slot]))
		c.movedBefore = c.moved
		c.moved = worth - solved.value[c.slot]
		change = max(change, math.Abs(c.moved))
		solved.steps[c.slot] = uint8(step)
		solved.value[c.slot] = worth
	}
	return change
}

// extrapolate speeds up convergence by summing the remaining sweeps as a geometric series. Nearly
// all feedback goes through the level's last decision, a new batter at 0-0, so each sweep's change
// is about the same fraction of the one before.
func extrapolate(level []choice, solved solution) {
	last := &level[len(level)-1]
	if fraction := last.moved / last.movedBefore; fraction > 0 && fraction < 0.5 {
		for i := range level {
			solved.value[level[i].slot] += level[i].moved * fraction / (1 - fraction)
		}
	}
}

// searchOtherPeaks moves any decision that has a higher local maximum to it, and reports whether
// one moved. With a great runner and a pitcher who seldom throws, there can be two maxima.
func searchOtherPeaks(level []choice, solved solution) (moved bool) {
	for i := range level {
		if level[i].searchOtherPeaks(solved) {
			moved = true
		}
	}
	return moved
}

// searchOtherPeaks climbs from each whole foot that beats its neighbours, and reports whether it
// found a better lead.
func (c *choice) searchOtherPeaks(solved solution) (moved bool) {
	climbed := int(solved.steps[c.slot])
	before := math.Inf(-1)
	here := c.worth(0)
	for step := 0; step < leadSteps; step += stepsPerFoot {
		after := math.Inf(-1)
		if next := step + stepsPerFoot; next < leadSteps {
			after = c.worth(next)
		}
		isPeak := here > before && here >= after
		elsewhere := step <= climbed-stepsPerFoot || step >= climbed+stepsPerFoot
		if isPeak && elsewhere {
			if peak, worth := c.climb(step); worth > solved.value[c.slot]+tolerance {
				solved.steps[c.slot] = uint8(peak)
				solved.value[c.slot] = worth
				moved = true
			}
		}
		before = here
		here = after
	}
	return moved
}
