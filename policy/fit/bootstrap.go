package fit

import (
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/state"
)

// bootstrap follows the paper: each replicate refits the mixed models to
// outcomes simulated from them, recounts the transitions in a resample of each
// season, and solves for average players. It resamples whole games, and draws
// the coefficients that are the paper's from their published errors.
func (d *Data) bootstrap(games sample, fitted *Result, options Options) ([]policy.LeadError, error) {
	tables := make([][2]policy.Table, options.Bootstrap)
	var replicates errgroup.Group
	replicates.SetLimit(runtime.GOMAXPROCS(0))
	for i := range tables {
		replicates.Go(func() error {
			defer options.Progress(1)
			model, err := d.replicate(games, fitted, rand.New(rand.NewPCG(2023, uint64(i))))
			if err != nil {
				return err
			}
			book := model.Book(state.CurrentRules(), state.Runs)
			for _, mode := range []policy.Mode{policy.Exploit, policy.Equilibrium} {
				tables[i][mode] = book.Table(policy.AverageMatchup(), mode, policy.Tuned)
			}
			return nil
		})
	}
	if err := replicates.Wait(); err != nil {
		return nil, err
	}
	var errs []policy.LeadError
	for i, row := range tables[0][policy.Exploit].Rows {
		deviation := func(mode policy.Mode) float64 {
			var leads []float64
			for _, table := range tables {
				leads = append(leads, table[mode].Rows[i].Lead)
			}
			return scalar.Round(stat.StdDev(leads, nil), 2)
		}
		spot := policy.Spot{Bases: state.OnFirst, Outs: row.Outs, Balls: row.Balls, Strikes: row.Strikes, Disengagements: row.Disengagements}
		errs = append(errs, policy.LeadError{Spot: spot, Exploit: deviation(policy.Exploit), Equilibrium: deviation(policy.Equilibrium)})
	}
	return errs, nil
}

func (d *Data) replicate(games sample, fitted *Result, random *rand.Rand) (*policy.Model, error) {
	table := paperTable
	for c := range table {
		table[c] = table[c].drawn(random)
	}
	var refitted []*regression
	for _, original := range fitted.regressions {
		g := *original
		if g.fit != nil && g.component < policy.PaperComponents { // the others do not move a lead
			var err error
			if g.fit, err = glmm.Estimate(g.design.Simulate(g.fit, random), g.fit); err != nil {
				return nil, err
			}
		}
		refitted = append(refitted, &g)
	}
	var resample sample
	for _, season := range games.seasons() {
		own, _ := games.split(func(_ int, game *gameRecord) bool { return game.season == season })
		for range own {
			resample = append(resample, own[random.IntN(len(own))])
		}
	}
	parameters := fitted.Model.Parameters
	parameters.Components, parameters.Players = components(refitted, &table), nil
	parameters.Cells = d.transitions(resample, parameters.Paper)
	return policy.New(parameters)
}
