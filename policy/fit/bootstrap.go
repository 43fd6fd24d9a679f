package fit

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/state"
)

// bootstrapSeed makes the bootstrap reproducible.
const bootstrapSeed = 2023

// bootstrap returns the standard error of each of an average matchup's leads, across bootstrap
// replicates of the model.
func (d *Data) bootstrap(games sample, fitted *Result, options Options) ([]policy.LeadError, error) {
	exploit := make([]policy.Table, options.Bootstrap)
	equilibrium := make([]policy.Table, options.Bootstrap)
	var replicates errgroup.Group
	replicates.SetLimit(runtime.GOMAXPROCS(0))
	for i := range options.Bootstrap {
		replicates.Go(func() error {
			defer options.Progress(1)
			model, err := d.replicate(games, fitted, rand.New(rand.NewPCG(bootstrapSeed, uint64(i))))
			if err != nil {
				return fmt.Errorf("replicate %d: %w", i+1, err)
			}
			book := model.Book(state.CurrentRules(), state.Runs)
			exploit[i] = book.Table(policy.AverageMatchup(), policy.Exploit, policy.Tuned)
			equilibrium[i] = book.Table(policy.AverageMatchup(), policy.Equilibrium, policy.Tuned)
			return nil
		})
	}
	if err := replicates.Wait(); err != nil {
		return nil, err
	}

	var errs []policy.LeadError
	for i, row := range exploit[0].Rows {
		errs = append(errs, policy.LeadError{
			Spot: policy.Spot{
				Bases:          state.OnFirst,
				Outs:           row.Outs,
				Balls:          row.Balls,
				Strikes:        row.Strikes,
				Disengagements: row.Disengagements,
			},
			Exploit:     leadDeviation(exploit, i),
			Equilibrium: leadDeviation(equilibrium, i),
		})
	}
	return errs, nil
}

func leadDeviation(tables []policy.Table, row int) float64 {
	var leads []float64
	for _, table := range tables {
		leads = append(leads, table.Rows[row].Lead)
	}
	return scalar.Round(stat.StdDev(leads, nil), 2)
}

// replicate draws the coefficients from their errors, and counts the transitions in a resample of whole games.
func (d *Data) replicate(games sample, fitted *Result, random *rand.Rand) (*policy.Model, error) {
	parameters := fitted.Model.Parameters
	parameters.Players = nil
	parameters.Components = paperComponents(drawTable(random))
	if !parameters.Paper {
		parameters.Components = fitted.drawComponents(parameters.Components, random)
	}

	var resample sample
	for _, season := range games.seasons() {
		own, _ := games.splitSeason(season)
		for range own {
			resample = append(resample, own[random.IntN(len(own))])
		}
	}
	parameters.Cells = d.transitions(resample, parameters.Paper)
	return policy.New(parameters)
}

// drawComponents returns a random draw of the fitted components, with the lead slopes from a draw
// of the paper's table. No public data says why later throws get more outs, so the split between
// the two explanations is drawn uniformly.
func (r *Result) drawComponents(paper []policy.Coefficients, random *rand.Rand) []policy.Coefficients {
	components := slices.Clone(r.atUsualLeads)
	for c, g := range r.regressions {
		if g.fit == nil {
			continue
		}
		drawn := drawFixed(g.fit, random)
		for j, column := range g.columns {
			*column.in(&components[c]) += drawn[j] - g.fit.Fixed[j]
		}
	}
	for _, c := range leadComponents {
		components[c].Lead = paper[c].Lead
	}
	calibrate(components, r.typical, random.Float64())
	for _, s := range r.slopes {
		setSlopes(&components[s.component], drawFixed(s.fit, random))
	}
	return atFixedLead(components)
}

// drawFixed draws a fit's fixed effects together, from their covariance.
func drawFixed(fit *glmm.Fit, random *rand.Rand) []float64 {
	n := len(fit.Fixed)
	var factor mat.Cholesky
	if !factor.Factorize(fit.Covariance.SliceSym(0, n)) {
		// The covariance is the inverse of a matrix that was factorised, so this can fail only
		// through rounding.
		return fit.Fixed
	}
	noise := mat.NewVecDense(n, nil)
	for j := range n {
		noise.SetVec(j, random.NormFloat64())
	}
	var drawn mat.VecDense
	drawn.MulVec(factor.RawU().T(), noise)
	drawn.AddVec(&drawn, mat.NewVecDense(n, fit.Fixed))
	return drawn.RawVector().Data
}
