package glmm

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Fit is a fitted model.
type Fit struct {
	Fixed []float64
	// Covariance is that of Fixed, followed by the logarithms of Deviation.
	Covariance *mat.SymDense
	// Deviation is each factor's standard deviation.
	Deviation []float64
	// Effects and EffectErrors are the conditional modes and standard
	// deviations, by factor and level.
	Effects, EffectErrors [][]float64
	LogLikelihood         float64
}

// FixedError returns the standard error of column j's effect.
func (f *Fit) FixedError(j int) float64 { return math.Sqrt(f.Covariance.At(j, j)) }

// DeviationError returns the standard error of factor k's deviation.
func (f *Fit) DeviationError(k int) float64 { return f.Deviation[k] * f.FixedError(len(f.Fixed)+k) }

// Estimate fits a design whose first column is the intercept.
//
// start may be nil, or a fit to similar rows, as in a bootstrap or cross-validation. With one,
// Estimate is about twice as fast and Covariance is only approximate.
func Estimate(d *Design, start *Fit) (*Fit, error) {
	if d.Rows() == 0 {
		return nil, errors.New("no rows to fit")
	}
	l := newLaplace(d)
	best, err := l.maximise(d.startingPoint(start))
	if err != nil {
		return nil, err
	}
	fit := &Fit{Fixed: best.parameters[:d.columns], LogLikelihood: best.logLik}
	for k, levels := range d.levels {
		sd := math.Exp(best.parameters[d.columns+k])
		from := l.h.offset[k]
		effects := make([]float64, levels)
		errs := make([]float64, levels)
		for j := range effects {
			effects[j] = sd * best.effects[from+j]
			errs[j] = sd * math.Sqrt(best.variances[from+j])
		}
		fit.Deviation = append(fit.Deviation, sd)
		fit.Effects = append(fit.Effects, effects)
		fit.EffectErrors = append(fit.EffectErrors, errs)
	}
	fit.Covariance, err = l.covariance(best, start == nil)
	if err != nil {
		return fit, fmt.Errorf("estimate the covariance: %w", err)
	}
	return fit, nil
}

func (d *Design) startingPoint(start *Fit) []float64 {
	parameters := make([]float64, d.columns+len(d.levels))
	for k := range d.levels {
		parameters[d.columns+k] = math.Log(0.4)
		if start != nil {
			parameters[d.columns+k] = math.Log(max(start.Deviation[k], 0.05))
		}
	}
	if start != nil {
		copy(parameters, start.Fixed)
		return parameters
	}
	for j, prior := range d.priors {
		parameters[j] = prior.mean
	}
	// Half a success and half a failure keep the log-odds finite if every outcome is the same.
	successes := 0.5
	for _, y := range d.y {
		if y {
			successes++
		}
	}
	parameters[0] = math.Log(successes / (float64(d.Rows()) + 1 - successes))
	if len(d.levels) > 0 {
		// Ordinary logistic regression costs no factorisation and lands close.
		plain := *d
		plain.levels = nil
		plain.level = nil
		if near, err := newLaplace(&plain).maximise(slices.Clone(parameters[:d.columns])); err == nil {
			copy(parameters, near.parameters)
		}
	}
	return parameters
}

// maximise maximises the objective. It takes Fisher scoring steps far from the maximum, and BFGS
// steps near it, where the error in the information matrix would slow scoring down.
func (l *laplace) maximise(parameters []float64) (point, error) {
	at, err := l.evaluate(parameters)
	if err != nil {
		return at, err
	}
	information := l.information()
	for range 200 {
		var step mat.VecDense
		var factor mat.Cholesky
		if !factor.Factorize(information) || factor.SolveVecTo(&step, mat.NewVecDense(len(at.gradient), at.gradient)) != nil {
			return at, errors.New("the information matrix is singular")
		}
		decrement := floats.Dot(step.RawVector().Data, at.gradient)
		if decrement < 1e-4 { // within a hundredth of a standard error
			return at, nil
		}
		next, err := l.lineSearch(at, step.RawVector().Data)
		if err != nil || next.objective-at.objective < 1e-6 {
			return next, err
		}
		if decrement > 10 || !updateBFGS(information, at, next) {
			information = l.information()
		}
		at = next
	}
	return at, errors.New("the fit does not converge")
}

// lineSearch returns the first point along step that raises the objective, shortening the step
// until one does.
func (l *laplace) lineSearch(from point, step []float64) (point, error) {
	// Move no parameter by more than 2 at once.
	length := min(1, 2/floats.Norm(step, math.Inf(1)))
	for ; ; length /= 3 {
		next, err := l.evaluate(floats.AddScaledTo(make([]float64, len(step)), from.parameters, length, step))
		if err != nil || next.objective > from.objective || length < 1e-6 {
			return next, err
		}
	}
}

// updateBFGS applies the BFGS update to b. If the step showed too little of a maximum's curvature,
// it leaves b unchanged and reports false.
func updateBFGS(b *mat.SymDense, from, to point) bool {
	n := len(from.parameters)
	s := mat.NewVecDense(n, floats.SubTo(make([]float64, n), to.parameters, from.parameters))
	y := mat.NewVecDense(n, floats.SubTo(make([]float64, n), from.gradient, to.gradient))
	var bs mat.VecDense
	bs.MulVec(b, s)
	if mat.Dot(s, y) < 0.01*mat.Dot(s, &bs) {
		return false
	}
	b.SymRankOne(b, -1/mat.Dot(s, &bs), &bs)
	b.SymRankOne(b, 1/mat.Dot(s, y), y)
	return true
}

// covariance inverts the information matrix at the maximum. With measure set, the deviations' rows
// come from finite differences, since uncertainty about a deviation widens the intercept's error
// when outcomes are rare.
func (l *laplace) covariance(best point, measure bool) (*mat.SymDense, error) {
	const delta = 0.02
	approximate := l.information()
	candidates := []*mat.SymDense{approximate}
	if measure && len(l.sd) > 0 {
		measured := mat.NewSymDense(approximate.SymmetricDim(), nil)
		measured.CopySym(approximate)
		for k := l.columns; k < len(best.parameters); k++ {
			perturbed := slices.Clone(best.parameters)
			perturbed[k] += delta
			near, err := l.evaluate(perturbed)
			if err != nil {
				return nil, err
			}
			for j := range k + 1 {
				measured.SetSym(k, j, (best.gradient[j]-near.gradient[j])/delta)
			}
		}
		// At a deviation of zero the measured curvature can have either sign.
		candidates = []*mat.SymDense{measured, approximate}
	}
	for _, information := range candidates {
		var factor mat.Cholesky
		var inverse mat.SymDense
		if factor.Factorize(information) && factor.InverseTo(&inverse) == nil {
			return &inverse, nil
		}
	}
	return nil, errors.New("the information matrix is singular")
}
