package fit

import (
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"leadoff/policy"
	"leadoff/policy/glmm"
)

// deviationPrior is the prior standard deviation of the logarithm of a role's deviation.
const deviationPrior = 0.5

// regression is one component's mixed model. It has no lead term, and one effect per player for all
// seasons.
type regression struct {
	formula
	component policy.Component
	priorMean policy.Coefficients
	// rosters is by season.
	rosters map[int]*roster

	// levels maps each player to his level in the fit, for each of the formula's roles.
	levels []map[int32]int
	// varies records, by column, whether any row is non-zero. If none is, the effect stays at its
	// prior mean.
	varies []bool
	rows   int
	// fit is nil if there were no rows.
	fit *glmm.Fit
}

// regress fits every component concurrently.
func regress(games sample, rosters map[int]*roster, progress func(int)) ([]*regression, error) {
	var all []*regression
	var fits errgroup.Group
	for c, priorMean := range priorMeans() {
		g := &regression{formula: formulas[c], component: policy.Component(c), priorMean: priorMean, rosters: rosters}
		all = append(all, g)
		fits.Go(func() error {
			defer progress(1)
			return g.estimate(games, nil)
		})
	}
	return all, fits.Wait()
}

// estimate fits the component to a sample. start, if not nil, is a fit to similar games that speeds
// it up.
func (g *regression) estimate(games sample, start *glmm.Fit) error {
	design := g.design(games)
	g.rows = design.Rows()
	g.fit = nil
	if g.rows == 0 {
		return nil
	}
	fit, err := glmm.Estimate(design, start)
	if err != nil {
		return fmt.Errorf("fit %s: %w", g.component, err)
	}
	g.fit = fit
	return nil
}

// design builds the design for a sample, and resets g.levels and g.varies to match it.
func (g *regression) design(games sample) *glmm.Design {
	design := glmm.NewDesign(len(g.columns), len(g.roles))
	for j, c := range g.columns {
		design.SetPrior(j, *c.in(&g.priorMean), g.prior*c.unit)
	}
	g.varies = make([]bool, len(g.columns))
	g.levels = nil
	for range g.roles {
		g.levels = append(g.levels, map[int32]int{})
	}

	var f covariates
	values := make([]float64, len(g.columns))
	levels := make([]int, len(g.roles))
	for game, r := range games.rows {
		happened, described := g.response(r)
		if !described {
			continue
		}
		f = g.rosters[game.season].covariatesOf(game, r)
		for j, c := range g.columns {
			values[j] = c.value(&f)
			g.varies[j] = g.varies[j] || values[j] != 0
		}
		for k, role := range g.roles {
			levels[k] = levelOf(g.levels[k], r.players[role])
		}
		design.Add(happened, values, levels)
	}
	return design
}

// levelOf returns a player's level, assigning the next one if he is new.
func levelOf(levels map[int32]int, player int32) int {
	level, known := levels[player]
	if !known {
		level = len(levels)
		levels[player] = level
	}
	return level
}

// chance returns the fitted probability for a row.
func (g *regression) chance(game *gameRecord, r *row) float64 {
	f := g.rosters[game.season].covariatesOf(game, r)
	logOdds := 0.0
	for j, c := range g.columns {
		logOdds += g.fit.Fixed[j] * c.value(&f)
	}
	for k, role := range g.roles {
		if level, known := g.levels[k][r.players[role]]; known {
			logOdds += g.fit.Effects[k][level]
		}
	}
	return glmm.Logistic(logOdds)
}

// withoutPlayers returns the regression, not yet fitted, with nothing about any player in it.
func (g *regression) withoutPlayers(rosters map[int]*roster) *regression {
	baseline := &regression{formula: g.formula, component: g.component, priorMean: g.priorMean, rosters: rosters}
	baseline.roles = nil
	baseline.columns = slices.DeleteFunc(slices.Clone(g.columns), func(c column) bool { return c.ofPlayer })
	return baseline
}

// coefficients returns the fitted coefficients, at the usual leads. The lead's slope is the
// paper's.
func (g *regression) coefficients() policy.Coefficients {
	k := g.priorMean
	if g.fit == nil {
		return k
	}
	for j, c := range g.columns {
		*c.in(&k) = g.fit.Fixed[j]
	}
	for i, role := range g.roles {
		k.Deviation[role] = g.deviation(i, g.priorMean.Deviation[role])
	}
	return k
}

// errors returns the standard error of each coefficient that drifts.
func (g *regression) errors() policy.Coefficients {
	var errs policy.Coefficients
	for j, c := range g.columns {
		switch {
		case c.drift == 0:
		case g.fit == nil:
			*c.in(&errs) = g.prior * c.unit
		default:
			*c.in(&errs) = g.fit.FixedError(j)
		}
	}
	return errs
}

// deviation returns a role's fitted standard deviation, shrunk toward the prior's on a log scale. A
// fit to few games often gives zero, and a model with that could never learn a player's effect.
func (g *regression) deviation(role int, priorMean float64) float64 {
	fitted := g.fit.Deviation[role]
	logError := g.fit.DeviationError(role) / fitted
	share := deviationPrior * deviationPrior / (deviationPrior*deviationPrior + logError*logError)
	return math.Pow(fitted, share) * math.Pow(priorMean, 1-share)
}
