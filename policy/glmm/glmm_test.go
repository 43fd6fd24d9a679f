package glmm

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
)

// crossed returns simulated rows with an intercept, a slope and three crossed factors.
func crossed(rows int, truth *Fit) *Design {
	random := rand.New(rand.NewPCG(1, 1))
	d := NewDesign(2, 3)
	for range rows {
		d.Add(false, []float64{1, random.NormFloat64()}, []int{random.IntN(70), random.IntN(90), random.IntN(30)})
	}
	return d.Simulate(truth, random)
}

func TestGradientIsExact(t *testing.T) {
	l := newLaplace(crossed(1500, &Fit{Fixed: []float64{-1, 0.5}, Deviation: []float64{0.8, 0.5, 0.3}}))
	evaluate := func(parameters []float64) point {
		at, err := l.evaluate(parameters)
		if err != nil {
			t.Fatal(err)
		}
		return at
	}
	parameters := []float64{-0.7, 0.3, -0.5, 0.1, -1}
	want := fd.Gradient(nil, func(x []float64) float64 { return evaluate(x).objective }, parameters, &fd.Settings{Formula: fd.Central, Step: 1e-3})
	if got := evaluate(parameters).gradient; !floats.EqualApprox(got, want, 1e-3) {
		t.Errorf("gradient %v, by differences %v", got, want)
	}
}

func TestEstimateRecoversWhatWasSimulated(t *testing.T) {
	truth := &Fit{Fixed: []float64{-1, 0.5}, Deviation: []float64{0.8, 0.5, 0}}
	fit, err := Estimate(crossed(12_000, truth), nil)
	if err != nil {
		t.Fatal(err)
	}
	for j, want := range truth.Fixed {
		if math.Abs(fit.Fixed[j]-want) > 3*fit.FixedError(j) || fit.FixedError(j) > 0.2 {
			t.Errorf("effect %d: %.3f ±%.3f, want %g", j, fit.Fixed[j], fit.FixedError(j), want)
		}
	}
	if !floats.EqualApprox(fit.Deviation, truth.Deviation, 0.15) {
		t.Errorf("deviations %.3f, want %v", fit.Deviation, truth.Deviation)
	}
}

func TestDegenerateDesignsStayFinite(t *testing.T) {
	for _, rows := range []int{1, 50} {
		d := NewDesign(2, 2)
		for i := range rows {
			d.Add(false, []float64{1, 0}, []int{i, 0}) // no successes, an empty column, a level a row
		}
		fit, err := Estimate(d, nil)
		if err != nil || !(fit.Fixed[0] < -2 && fit.Fixed[0] > -20) || fit.Fixed[1] != 0 || fit.FixedError(1) < 5 {
			t.Errorf("%d rows: %+v, %v", rows, fit, err)
		}
	}
	if _, err := Estimate(NewDesign(1, 1), nil); err == nil {
		t.Error("fitted no rows")
	}
}
