package policy

import "math"

const (
	// mostInLevel is how many decisions can have one number of outs: by balls, strikes and disengagements.
	mostInLevel = 4 * 3 * 3
	// Only the first sweeps are extrapolated, since plain ones always get there in the end.
	extrapolateEvery = 3
	lastExtrapolated = 9
	stepsPerFoot     = 10
)

// solve is the tuned solver. Outs never fall, so it solves for two outs, then
// one, then none, each by Gauss-Seidel sweeps from the average matchup's answer.
func (p *problem) solve(e effects, mode Mode) solution {
	ratios := p.oddsRatios(e, mode)
	solved := p.average[mode].clone()

	var room [mostInLevel]choice
	for slot := 0; slot < len(p.decisions); {
		// A level is the decisions with one number of outs.
		level := room[:0]
		for outs := p.decisions[slot].Outs; slot < len(p.decisions) && p.decisions[slot].Outs == outs; slot++ {
			level = append(level, p.choiceInLevel(slot, mode, ratios, solved))
		}
		solveLevel(level, solved)
	}
	return solved
}

func solveLevel(level []choice, solved solution) {
	for sweeps := 1; ; sweeps++ {
		settled := sweep(level, solved) <= tolerance
		if settled && !leap(level, solved) {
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
	// returns is each outcome's chance of leading straight back to this decision.
	returns byOutcome

	// These three are how a pitch divides, and add up to 1.
	stays       float64
	interrupted float64
	attempts    float64

	// known is the part of each outcome's value that later levels have settled,
	// and value adds the other decisions of this level.
	known byOutcome
	value byOutcome

	// moved and movedBefore are how far the last two sweeps moved the decision's own value.
	moved       float64
	movedBefore float64
}

func (p *process) newChoice(slot int, mode Mode, ratios oddsRatios) choice {
	c := choice{slot: slot, mode: mode, odds: p.oddsAt(slot, ratios)}
	going := c.odds.chance(RunnerGoing, 0)
	interruption := c.odds.chance(BatterInterruption, 0)
	c.stays = 1 - going
	c.interrupted = going * interruption
	c.attempts = going * (1 - interruption)
	return c
}

// choiceInLevel starts a choice from the values of the levels that are settled.
func (p *problem) choiceInLevel(slot int, mode Mode, ratios oddsRatios, solved solution) choice {
	c := p.newChoice(slot, mode, ratios)
	c.rows = &p.rows[slot]
	for outcome := range outcomes {
		c.known[outcome] = p.rowConstant[slot][outcome] + dot(c.rows[outcome].later, solved.value)
		c.returns[outcome] = c.rows[outcome].self
	}
	return c
}

// worth is the decision's value if the runner keeps to this step for as long
// as play returns to it, which spares the sweeps that loop.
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
	oddsOfThrow := c.odds.odds(PickoffAttempt, step)
	return (oddsOfThrow*throw + pitch) / (oddsOfThrow*(1-throwReturns) + 1 - pitchReturns)
}

// climb goes uphill from a step to the nearest top.
func (c *choice) climb(step int) (top int, topWorth float64) {
	top = step
	topWorth = c.worth(step)
	for _, direction := range [...]int{1, -1} {
		for next := top + direction; next >= 0 && next < leadSteps; next += direction {
			worth := c.worth(next)
			if worth <= topWorth {
				break
			}
			top = next
			topWorth = worth
		}
		if top != step {
			break
		}
	}
	return top, topWorth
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

// extrapolate sums the sweeps to come. Nearly all that feeds back goes through
// the level's last decision, a new batter at 0-0, so each sweep moves every
// value by about the same fraction of the one before.
func extrapolate(level []choice, solved solution) {
	last := &level[len(level)-1]
	if fraction := last.moved / last.movedBefore; fraction > 0 && fraction < 0.5 {
		for i := range level {
			solved.value[level[i].slot] += level[i].moved * fraction / (1 - fraction)
		}
	}
}

// leap reports whether any decision has a higher hill than the one climbed, and
// moves it there. With a great runner and a pitcher who seldom throws, there can be two.
func leap(level []choice, solved solution) (moved bool) {
	for i := range level {
		if level[i].leap(solved) {
			moved = true
		}
	}
	return moved
}

// leap climbs from each whole foot that is worth more than its neighbours.
func (c *choice) leap(solved solution) (moved bool) {
	climbed := int(solved.steps[c.slot])
	before := math.Inf(-1)
	here := c.worth(0)
	for step := 0; step < leadSteps; step += stepsPerFoot {
		after := math.Inf(-1)
		if next := step + stepsPerFoot; next < leadSteps {
			after = c.worth(next)
		}
		onAHill := here > before && here >= after
		elsewhere := step <= climbed-stepsPerFoot || step >= climbed+stepsPerFoot
		if onAHill && elsewhere {
			if top, worth := c.climb(step); worth > solved.value[c.slot]+tolerance {
				solved.steps[c.slot] = uint8(top)
				solved.value[c.slot] = worth
				moved = true
			}
		}
		before = here
		here = after
	}
	return moved
}
