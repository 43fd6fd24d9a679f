package fit

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy"
)

// published is a column of the paper's table of coefficients.
type published struct {
	// value and err are for 2022, and year is 2023 less 2022.
	value policy.Coefficients
	err   policy.Coefficients
	year  float64
}

// paperTable is from Powers, Ramani, Hahn and Schaefer, arXiv 2601.15608. The
// lead slope's error that it rounds to 0.00 is taken as 0.005.
var paperTable = [policy.PaperComponents]published{
	policy.PickoffAttempt: {
		year: -0.46,
		value: policy.Coefficients{
			Intercept: -2.42, Lead: 0.22, Deviation: [3]float64{0, 0.60, 0},
			Outs: [3]float64{0, 0.09, -0.07}, Balls: [4]float64{0, -0.04, -0.35, -0.41},
			Strikes: [3]float64{0, 0.05, 0.03}, Disengagements: [3]float64{0, -0.68, -1.84},
		},
		err: policy.Coefficients{
			Intercept: 0.03, Lead: 0.005,
			Outs: [3]float64{0, 0.02, 0.02}, Balls: [4]float64{0, 0.02, 0.03, 0.04},
			Strikes: [3]float64{0, 0.02, 0.02}, Disengagements: [3]float64{0, 0.04, 0.23},
		},
	},
	policy.PickoffSuccess: {
		year:  0.75,
		value: policy.Coefficients{Intercept: -5.27, Lead: 0.65, Deviation: [3]float64{0, 0.93, 0}},
		err:   policy.Coefficients{Intercept: 0.15, Lead: 0.05},
	},
	policy.RunnerGoing: {
		year: -0.11,
		value: policy.Coefficients{
			Intercept: -4.87, Speed: 0.60, Arm: -0.02, Deviation: [3]float64{0.67, 0.58, 0.17},
			Outs: [3]float64{0, 0.27, 0.46}, Balls: [4]float64{0, 0.17, -0.02, 1.70},
			Strikes: [3]float64{0, 0.19, 0.86}, Disengagements: [3]float64{0, 0.84, 1.54},
		},
		err: policy.Coefficients{Intercept: 0.06},
	},
	policy.BatterInterruption: {
		year: -0.09,
		value: policy.Coefficients{
			Intercept: -0.87, Speed: -0.15, Arm: 0.01, Deviation: [3]float64{0.22, 0.17, 0.11},
			Outs: [3]float64{0, -0.10, 0.14}, Balls: [4]float64{0, 0.11, 0.23, 1.57},
			Strikes: [3]float64{0, 0.54, 1.13}, Disengagements: [3]float64{0, -0.15, -0.06},
		},
		err: policy.Coefficients{Intercept: 0.08},
	},
	policy.StolenBase: {
		year:  0.26,
		value: policy.Coefficients{Intercept: 0.68, Lead: 0.14, Speed: 0.18, Arm: -0.06, Deviation: [3]float64{0.29, 0.30, 0.23}},
		err:   policy.Coefficients{Intercept: 0.08, Lead: 0.03},
	},
}

// in2023 returns the coefficients that the paper's policies use.
func (p published) in2023() policy.Coefficients {
	k := p.value
	k.Intercept = scalar.Round(k.Intercept+p.year, 2)
	k.InterceptError = p.err.Intercept
	k.NoLimit = -p.year
	return k
}

func paperComponents(table [policy.PaperComponents]published) []policy.Coefficients {
	var components []policy.Coefficients
	for _, column := range table {
		components = append(components, column.in2023())
	}
	return components
}

// drawTable returns the paper's table with each estimate moved by its own
// error. The paper gives no covariances, so the draws are independent.
func drawTable(random *rand.Rand) [policy.PaperComponents]published {
	table := paperTable
	for i := range table {
		p := &table[i]
		for _, c := range slices.Concat(intercept, paperContext, speed, arm) {
			*c.in(&p.value) += *c.in(&p.err) * random.NormFloat64()
		}
		p.value.Lead += p.err.Lead * random.NormFloat64()
	}
	return table
}
