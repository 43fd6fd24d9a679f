package glmm

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// laplace evaluates the approximate likelihood. Its parameters are the fixed
// effects, then the logarithms of the deviations.
type laplace struct {
	*Design
	h        *hessian
	factored bool

	sd      []float64
	effects []float64 // standardised; the last mode, from which the next search starts

	fixed, residual, weight, scratch []float64 // per row
}

// point is the likelihood at one choice of parameters.
type point struct {
	parameters, gradient []float64
	logLik, objective    float64 // without and with the priors
	effects, variances   []float64
}

func newLaplace(d *Design) *laplace {
	h := newHessian(d)
	n := d.Rows()
	return &laplace{
		Design:   d,
		h:        h,
		sd:       make([]float64, len(d.levels)),
		effects:  make([]float64, h.size),
		fixed:    make([]float64, n),
		residual: make([]float64, n),
		weight:   make([]float64, n),
		scratch:  make([]float64, n),
	}
}

// mulZ returns row i of Zv.
func (l *laplace) mulZ(v []float64, i int) float64 {
	sum := 0.0
	for k, sd := range l.sd {
		sum += sd * v[l.h.index(k, i)]
	}
	return sum
}

// mulZT returns Z'r.
func (l *laplace) mulZT(r []float64) []float64 {
	sums := make([]float64, l.h.size)
	for k, sd := range l.sd {
		own := sums[l.h.offset[k]:]
		for i, j := range l.level[k] {
			own[j] += sd * r[i]
		}
	}
	return sums
}

// joint returns the log-density of the outcomes and the given effects, and
// leaves the residuals and weights that go with them.
func (l *laplace) joint(effects []float64) float64 {
	const block = 4096
	// Fixed blocks, summed in order, make the result independent of the number of cores.
	sums := make([]float64, (len(l.y)+block-1)/block)
	inParallel(len(sums), func(b int) {
		sum, product := 0.0, 1.0 // one logarithm serves many rows
		for i := b * block; i < min((b+1)*block, len(l.y)); i++ {
			// Clamping keeps p away from exactly 0 and 1, whose logarithms are infinite.
			p := Logistic(min(max(l.fixed[i]+l.mulZ(effects, i), -30), 30))
			l.weight[i] = p * (1 - p)
			if l.y[i] {
				l.residual[i] = 1 - p
				product *= p
			} else {
				l.residual[i] = -p
				product *= 1 - p
			}
			// Take the logarithm before the product underflows.
			if product < 1e-200 {
				sum += math.Log(product)
				product = 1
			}
		}
		sums[b] = sum + math.Log(product)
	})
	return floats.Sum(sums) - floats.Dot(effects, effects)/2
}

// findMode runs Newton's method on the effects. An old factorisation is good
// enough for a step, so it is renewed only when progress slows.
func (l *laplace) findMode() (float64, error) {
	density := l.joint(l.effects)
	lastDecrement := math.Inf(1)
	for range 200 {
		if !l.factored {
			if err := l.h.factorise(l.sd, l.weight); err != nil {
				return 0, err
			}
		}
		gradient := l.mulZT(l.residual)
		floats.Sub(gradient, l.effects)
		step := slices.Clone(gradient)
		l.h.solve(step)
		decrement := floats.Dot(gradient, step)
		if decrement < 1e-10 {
			// The caller needs the determinant and variances at the mode itself, so factorise
			// afresh.
			l.factored = true
			return density, l.h.factorise(l.sd, l.weight)
		}
		// Keep the factorisation only while each step cuts the decrement to under a quarter.
		l.factored = decrement < lastDecrement/4
		lastDecrement = decrement
		trial := make([]float64, len(step))
		for length := 1.0; ; length /= 2 {
			reached := l.joint(floats.AddScaledTo(trial, l.effects, length, step))
			if reached >= density-1e-9 || length < 1e-6 {
				density = reached
				l.effects = trial
				break
			}
		}
	}
	return 0, errors.New("the random effects do not converge")
}

func (l *laplace) evaluate(parameters []float64) (point, error) {
	beta := parameters[:l.columns]
	for k, logSD := range parameters[l.columns:] {
		l.sd[k] = math.Exp(logSD)
	}
	l.fixedPart(l.fixed, beta)
	density, err := l.findMode()
	if err != nil {
		return point{}, err
	}
	at := point{parameters: parameters, effects: l.effects, logLik: density - l.h.logDet()/2}
	at.objective = at.logLik
	at.gradient = make([]float64, len(parameters))
	for j, prior := range l.priors {
		distance := beta[j] - prior.mean
		at.objective -= prior.precision * distance * distance / 2
		at.gradient[j] = -prior.precision * distance
	}

	// The determinant depends on each row's log-odds through its weight, both
	// directly and because the mode moves.
	logDetSlope := l.scratch
	clear(logDetSlope)
	at.variances = l.h.variances(logDetSlope)
	for i, residual := range l.residual {
		p := -residual
		if l.y[i] {
			p++
		}
		logDetSlope[i] *= -l.weight[i] * (1 - 2*p) / 2
	}
	shift := l.mulZT(logDetSlope)
	l.h.solve(shift)

	var terms []derivative
	for i := range logDetSlope {
		slope := l.residual[i] + logDetSlope[i] - l.weight[i]*l.mulZ(shift, i)
		terms = l.derivatives(terms[:0], i)
		for _, term := range terms {
			at.gradient[term.parameter] += slope * term.value
		}
	}
	for k, levels := range l.levels {
		for j := l.h.offset[k]; j < l.h.offset[k]+levels; j++ {
			at.gradient[l.columns+k] += at.variances[j] - 1 + shift[j]*l.effects[j]
		}
	}
	return at, nil
}

// derivative is the derivative of a row's log-odds with respect to one parameter.
type derivative struct {
	parameter int
	value     float64
}

// derivatives appends row i's derivatives in parameter order, omitting those that are always zero.
func (l *laplace) derivatives(terms []derivative, i int) []derivative {
	columns, values := l.row(i)
	for n, j := range columns {
		terms = append(terms, derivative{parameter: int(j), value: values[n]})
	}
	for k, sd := range l.sd {
		terms = append(terms, derivative{parameter: l.columns + k, value: sd * l.effects[l.h.index(k, i)]})
	}
	return terms
}

// information approximates minus the Hessian at the point last evaluated:
// expected information for the fixed effects, average for the deviations.
func (l *laplace) information() *mat.SymDense {
	n := l.columns + len(l.sd)
	products := make([]float64, n*n)
	absorbed := make([][]float64, n)
	for j := range absorbed {
		absorbed[j] = make([]float64, l.h.size)
	}
	var terms []derivative
	for i, weight := range l.weight {
		terms = l.derivatives(terms[:0], i)
		for a, term := range terms {
			// Only the lower triangle is read.
			row := products[term.parameter*n:]
			for _, other := range terms[:a+1] {
				row[other.parameter] += weight * term.value * other.value
			}
			for k, sd := range l.sd {
				absorbed[term.parameter][l.h.index(k, i)] += sd * weight * term.value
			}
		}
	}
	information := mat.NewSymDense(n, nil)
	for j := range n {
		solved := slices.Clone(absorbed[j])
		l.h.solve(solved)
		for m := range j + 1 {
			entry := products[j*n+m] - floats.Dot(solved, absorbed[m])
			if m >= l.columns {
				information.SetSym(j, m, 2*entry)
			} else if j < l.columns {
				information.SetSym(j, m, entry)
			}
		}
		precision := ridge
		if j < l.columns {
			precision = l.priors[j].precision
		}
		information.SetSym(j, j, information.At(j, j)+precision)
	}
	return information
}
