package policy

import (
	"math"
	"slices"
)

// solution is a lead and a value for each slot of game.decisions.
type solution struct {
	steps steps
	value []float64
}

// solve is the tuned solver. Outs never fall, so it solves for two outs, then
// one, then none, each by Gauss-Seidel sweeps from the average matchup's answer.
func (s *stage) solve(players matchup, mode Mode) solution {
	o := s.odds(players, mode)
	solved := solution{steps: slices.Clone(s.average[mode].steps), value: slices.Clone(s.average[mode].value)}
	var room [4 * 3 * 3]choice
	for first := 0; first < len(s.decisions); {
		level := room[:0]
		for slot := first; slot < len(s.decisions) && s.decisions[slot].Outs == s.decisions[first].Outs; slot++ {
			level = level[:len(level)+1]
			level[len(level)-1].prepare(s, o, mode, slot, solved.value)
		}
		for sweeps := 1; sweep(level, solved) > tolerance || leap(level, solved); sweeps++ {
			if sweeps%3 == 0 && sweeps < 10 { // plain sweeps always get there in the end
				extrapolate(level, solved)
			}
		}
		first += len(level)
	}
	return solved
}

// choice is one decision while its level is being solved.
type choice struct {
	odds *odds
	mode Mode
	slot int
	rows *[outcomes]row

	stays, interrupted, attempts float64 // how a pitch divides
	moved, movedBefore           float64 // its value, in the last two sweeps
	known, q                     byOutcome
}

func (c *choice) prepare(s *stage, o *odds, mode Mode, slot int, value []float64) {
	going, interruption := o.chance(RunnerGoing, slot, 0), o.chance(BatterInterruption, slot, 0)
	*c = choice{
		odds: o, mode: mode, slot: slot, rows: &s.rows[slot], known: s.rowConstant[slot],
		stays: 1 - going, interrupted: going * interruption, attempts: going * (1 - interruption),
	}
	for outcome := range outcomes {
		c.known[outcome] += dot(c.rows[outcome].later, value)
	}
}

// worth is the decision's value if the runner keeps to this step for as long
// as play returns to it, which spares the sweeps that loop.
func (c *choice) worth(step int) float64 {
	q, r := &c.q, c.rows
	pickoff, stolen := c.odds.pickoff[step], c.odds.stolen[step]
	throw, throwSelf := mix(pickoff, q[PickedOff], q[BackSafely]), mix(pickoff, r[PickedOff].self, r[BackSafely].self)
	pitch := c.stays*q[Stayed] + c.interrupted*q[Interrupted] + c.attempts*mix(stolen, q[Stole], q[Caught])
	pitchSelf := c.stays*r[Stayed].self + c.interrupted*r[Interrupted].self + c.attempts*mix(stolen, r[Stole].self, r[Caught].self)
	if c.mode == Equilibrium {
		return min(throw/(1-throwSelf), pitch/(1-pitchSelf))
	}
	odds := c.odds.spotOdds[c.slot][PickoffAttempt] * c.odds.players[PickoffAttempt] * c.odds.leadOdds[PickoffAttempt][step]
	return (odds*throw + pitch) / (odds*(1-throwSelf) + 1 - pitchSelf)
}

// climb goes uphill from a step to the nearest top.
func (c *choice) climb(step int) (top int, worth float64) {
	top, worth = step, c.worth(step)
	for _, direction := range [...]int{1, -1} {
		for next := top + direction; next >= 0 && next < leadSteps; next += direction {
			w := c.worth(next)
			if w <= worth {
				break
			}
			top, worth = next, w
		}
		if top != step {
			break
		}
	}
	return top, worth
}

// sweep improves each decision of a level once, and returns the largest change.
func sweep(level []choice, solved solution) (change float64) {
	for i := range level {
		c := &level[i]
		for outcome := range outcomes {
			c.q[outcome] = c.known[outcome] + dot(c.rows[outcome].peers, solved.value)
		}
		step, worth := c.climb(int(solved.steps[c.slot]))
		c.moved, c.movedBefore = worth-solved.value[c.slot], c.moved
		change = max(change, math.Abs(c.moved))
		solved.steps[c.slot], solved.value[c.slot] = uint8(step), worth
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

// leap looks at every whole foot for a higher hill than the one climbed: with
// a great runner and a pitcher who seldom throws, there can be two.
func leap(level []choice, solved solution) (moved bool) {
	for i := range level {
		c, at := &level[i], int(solved.steps[level[i].slot])
		before, here := math.Inf(-1), c.worth(0)
		for step := 0; step < leadSteps; step += 10 {
			after := math.Inf(-1)
			if step+10 < leadSteps {
				after = c.worth(step + 10)
			}
			if here > before && here >= after && (step <= at-10 || step >= at+10) {
				if top, worth := c.climb(step); worth > solved.value[c.slot]+tolerance {
					solved.steps[c.slot], solved.value[c.slot], moved = uint8(top), worth, true
				}
			}
			before, here = here, after
		}
	}
	return moved
}

// measureSensitivity returns how many feet the best lead moves, by slot and
// mode, for one unit of log-odds in each component.
func (g *game) measureSensitivity() [][modes][PaperComponents]float64 {
	sensitivity := make([][modes][PaperComponents]float64, len(g.decisions))
	for c := range PaperComponents {
		for _, side := range []float64{-1, 1} {
			players, shifted := g.model.averageMatchup(), estimate{}
			shifted.effect[c] = side / 2
			players[Runner] = &shifted
			for mode := range modes {
				for slot, step := range g.forRuns().solve(players, mode).steps {
					sensitivity[slot][mode][c] += side * feet(int(step))
				}
			}
		}
	}
	return sensitivity
}
