package report

import (
	"fmt"
	"io"
	"math"

	"leadoff/policy/fit"
	"leadoff/state"
)

// The side of a calibration plot and its margins, in SVG units.
const (
	plotSide            = 200.0
	plotInset, plotHead = 44.0, 10.0
)

type calibrationPlot struct {
	Title   string
	XTicks  []tick
	YTicks  []tick
	Circles []circle
}

type circle struct {
	X, Y, Low, High float64
	Title           string
}

func newCalibrationPlot(title string, bins []fit.Bin) calibrationPlot {
	low, high := 1.0, 0.0
	for _, b := range bins {
		low, high = min(low, b.Predicted, b.Observed-2*b.Error), max(high, b.Predicted, b.Observed+2*b.Error)
	}
	step := 0.25
	for _, candidate := range []float64{0.2, 0.1, 0.05, 0.02, 0.01} {
		if (high-low)/candidate <= 4 {
			step = candidate
		}
	}
	low = max(math.Floor(low/step)*step, 0)
	high = max(min(math.Ceil(high/step)*step, 1), low+step)
	along := func(v float64) float64 { return (min(max(v, low), high) - low) / (high - low) * plotSide }
	up := func(v float64) float64 { return plotHead + plotSide - along(v) }

	plot := calibrationPlot{Title: title}
	for v := low; v < high+step/2; v += step {
		label := fmt.Sprintf("%.0f%%", 100*v)
		plot.XTicks, plot.YTicks = append(plot.XTicks, tick{plotInset + along(v), label}), append(plot.YTicks, tick{up(v), label})
	}
	for _, b := range bins {
		plot.Circles = append(plot.Circles, circle{
			plotInset + along(b.Predicted), up(b.Observed), up(b.Observed - 2*b.Error), up(b.Observed + 2*b.Error),
			fmt.Sprintf("predicted %.1f%%, observed %.1f%% of %d", 100*b.Predicted, 100*b.Observed, b.Count),
		})
	}
	return plot
}

// WriteValidation writes a model's validation as one HTML file.
func WriteValidation(w io.Writer, v *fit.Validation) error {
	plots := func(scores []fit.ComponentScore) (all []calibrationPlot) {
		for _, score := range scores {
			all = append(all, newCalibrationPlot(score.Component.String(), score.Calibration))
		}
		return all
	}
	page := map[string]any{
		"V": v, "Plots": plots(v.Components), "Verdicts": []state.Verdict{state.Go, state.TossUp, state.Hold},
		// The paper's cross-validated figures, from models that had the leads.
		"Published": []float64{0.054, 0.099, 0.167, 0.130, 0.025},
	}
	if next := v.NextSeason; next != nil {
		page["NextPlots"], page["WinPlot"] = plots(next.Components), newCalibrationPlot("home side wins", next.Wins)
	}
	return templates().ExecuteTemplate(w, "validation.html", page)
}
