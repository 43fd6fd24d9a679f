package fit

import (
	"fmt"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"leadoff/policy"
	"leadoff/policy/glmm"
)

// deviationPrior is the standard deviation of the logarithm of a role's spread, about its first guess.
const deviationPrior = 0.5

// regression is one component's mixed model, without leads and with each player alike in all seasons.
type regression struct {
	formula
	component policy.Component
	guess     policy.Coefficients
	// rosters is by season.
	rosters map[int]*roster

	// levels is, for each of the formula's roles, each player's level in the fit.
	levels []map[int32]int
	// varies is, by column, whether any row has a value. If not, the first guess stands.
	varies []bool
	rows   int
	// fit is nil if there were no rows.
	fit *glmm.Fit
}

// regress fits every component, side by side.
func regress(games sample, rosters map[int]*roster, progress func(int)) ([]*regression, error) {
	var all []*regression
	var fits errgroup.Group
	for c, guess := range firstGuesses() {
		g := &regression{formula: formulas[c], component: policy.Component(c), guess: guess, rosters: rosters}
		all = append(all, g)
		fits.Go(func() error {
			defer progress(1)
			return g.estimate(games, nil)
		})
	}
	return all, fits.Wait()
}

// estimate fits the component to a sample. A fit to like games, if there is one, speeds it up.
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

// design also numbers the players afresh.
func (g *regression) design(games sample) *glmm.Design {
	design := glmm.NewDesign(len(g.columns), len(g.roles))
	for j, c := range g.columns {
		design.SetPrior(j, *c.in(&g.guess), g.prior*c.unit)
	}
	g.varies = make([]bool, len(g.columns))
	g.levels = nil
	for range g.roles {
		g.levels = append(g.levels, map[int32]int{})
	}

	var f facts
	values := make([]float64, len(g.columns))
	levels := make([]int, len(g.roles))
	for game, r := range games.rows {
		happened, described := g.response(r)
		if !described {
			continue
		}
		f = g.rosters[game.season].factsOf(game, r)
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

// levelOf gives a new player the next level.
func levelOf(levels map[int32]int, player int32) int {
	level, known := levels[player]
	if !known {
		level = len(levels)
		levels[player] = level
	}
	return level
}

// chance is the fit's own for a row.
func (g *regression) chance(game *gameRecord, r *row) float64 {
	f := g.rosters[game.season].factsOf(game, r)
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
	blind := &regression{formula: g.formula, component: g.component, guess: g.guess, rosters: rosters}
	blind.roles = nil
	blind.columns = slices.DeleteFunc(slices.Clone(g.columns), func(c column) bool { return c.ofPlayer })
	return blind
}

// coefficients are at the usual leads. Their slope for the lead is the paper's.
func (g *regression) coefficients() policy.Coefficients {
	k := g.guess
	if g.fit == nil {
		return k
	}
	for j, c := range g.columns {
		*c.in(&k) = g.fit.Fixed[j]
	}
	for i, role := range g.roles {
		k.Deviation[role] = g.deviation(i, g.guess.Deviation[role])
	}
	return k
}

// errors has the standard error of each coefficient that drifts.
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

// deviation weighs a role's fitted spread against its first guess. Few games
// often give a spread of zero, and a model with that could never learn a player.
func (g *regression) deviation(role int, guess float64) float64 {
	fitted := g.fit.Deviation[role]
	logError := g.fit.DeviationError(role) / fitted
	share := deviationPrior * deviationPrior / (deviationPrior*deviationPrior + logError*logError)
	return math.Pow(fitted, share) * math.Pow(guess, 1-share)
}
