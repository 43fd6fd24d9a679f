package report

import (
	"io"

	"leadoff/policy/fit"
	"leadoff/state"
)

// publishedDeviance is the paper's cross-validated deviance explained, by
// component. Its models had the measured leads.
var publishedDeviance = []float64{0.054, 0.099, 0.167, 0.130, 0.025}

// validationPage is what validation.html shows.
type validationPage struct {
	V         *fit.Validation
	Published []float64
	Plots     []calibrationPlot
	Verdicts  []state.Verdict

	// These are set only if there was a season to predict.
	NextPlots []calibrationPlot
	WinPlot   calibrationPlot
}

// WriteValidation writes a model's validation as one HTML file.
func WriteValidation(w io.Writer, v *fit.Validation) error {
	page := validationPage{
		V:         v,
		Published: publishedDeviance,
		Plots:     plotsOf(v.Components),
		Verdicts:  []state.Verdict{state.Go, state.TossUp, state.Hold},
	}
	if next := v.NextSeason; next != nil {
		page.NextPlots = plotsOf(next.Components)
		page.WinPlot = newCalibrationPlot("home side wins", next.Wins)
	}
	return templates().ExecuteTemplate(w, "validation.html", page)
}

func plotsOf(scores []fit.ComponentScore) []calibrationPlot {
	var plots []calibrationPlot
	for _, score := range scores {
		plots = append(plots, newCalibrationPlot(score.Component.String(), score.Calibration))
	}
	return plots
}
