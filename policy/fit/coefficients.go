package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
)

// vague is the standard error beyond which a fit has said nothing about a
// term, as with an empty column, and the paper's value is kept.
const vague = 1.0

// coefficients turns a fit into a model's terms for the latest season.
//
// A lead-free intercept absorbs the leads that runners took, and is not the
// log-odds at ten feet. So where the paper's model has a lead and this fit has
// none, the paper keeps its intercept, context and slope, and the fit gives
// only the player terms and the change since 2023.
func (g *regression) coefficients(paper published) policy.Coefficients {
	c := paper.in2023()
	if g.fit == nil {
		c.InterceptError = vague
		return c
	}
	leadFree := !g.withLead && slices.Contains(formulas[g.component].kinds, leadDistance)
	for j, t := range g.terms {
		if t.kind != always && t.in != nil && (!leadFree || t.kind == skill) && g.fit.FixedError(j) < vague {
			*t.in(&c) = scalar.Round(g.fit.Fixed[j], 4)
		}
	}
	c.Deviation = [policy.Roles]float64{}
	for k, role := range g.roles {
		c.Deviation[role] = scalar.Round(g.fit.Deviation[k], 4)
	}
	if g.lender != nil {
		lent, share := g.lender.coefficients(paper), g.borrowedShare()
		c.Speed, c.Arm = scalar.Round(share*lent.Speed, 4), scalar.Round(share*lent.Arm, 4)
		for role, deviation := range lent.Deviation {
			c.Deviation[role] = scalar.Round(share*deviation, 4)
		}
	}

	latest := len(g.eras.firsts) - 1
	since2023, changeError := 0.0, 0.0
	if first := slices.IndexFunc(g.eras.firsts, limited); first >= 0 {
		if change, err := g.contrast(latest, first); err < vague {
			since2023, changeError = change, err
		}
	}
	if intercept, err := g.contrast(latest, -1); leadFree || err >= vague {
		c.Intercept, c.InterceptError = c.Intercept+since2023, math.Hypot(c.InterceptError, changeError)
	} else if c.Intercept, c.InterceptError = intercept, err; !limited(g.eras.firsts[latest]) {
		c.Intercept += paper.year
	}
	c.Intercept, c.InterceptError, c.NoLimit = scalar.Round(c.Intercept, 4), scalar.Round(c.InterceptError, 4), scalar.Round(c.NoLimit-since2023, 4)
	return c
}

// borrowedShare is how much of the lender's player terms carries over.
func (g *regression) borrowedShare() float64 {
	column := len(g.terms) - 1
	if g.fit == nil || g.fit.FixedError(column) >= vague {
		return 1
	}
	return max(g.fit.Fixed[column], 0)
}

// priorFor is what a component falls back on. The steals that the paper leaves
// out start from its steal of second.
func priorFor(c policy.Component, table *[policy.PaperComponents]published) published {
	if c < policy.PaperComponents {
		return table[c]
	}
	prior := table[policy.StolenBase]
	prior.value.Lead, prior.err.Intercept = 0, vague
	return prior
}
