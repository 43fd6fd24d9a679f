package main

import (
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"leadoff/feed/leads"
	"leadoff/internal/textfile"
	"leadoff/policy/fit"
	"leadoff/push/report"
	"leadoff/state"
)

type validateCommand struct {
	dataFlags
	Folds int    `default:"20" help:"Folds of cross-validation."`
	Out   string `default:"validation.html" placeholder:"FILE" help:"Where to write the report. By default, validation.html."`
}

func (c *validateCommand) Run(to console) error {
	if c.Folds < 2 || c.Folds > 100 {
		return fmt.Errorf("--folds %d: want 2 to 100", c.Folds)
	}
	if err := checkWritable(c.Out); err != nil {
		return err
	}
	c.sortLeads()
	data, err := c.read(to)
	if err != nil {
		return err
	}
	bar := newProgress(to, "Validating", fit.ValidationSteps(c.Folds))
	v, err := fit.Validate(data, c.Folds, bar.add)
	bar.stop()
	if err != nil {
		return err
	}
	if err := textfile.Replace(c.Out, func(w io.Writer) error { return report.WriteValidation(w, v) }); err != nil {
		return err
	}
	w := tabwriter.NewWriter(to.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Deviance explained in cross-validation:")
	for _, score := range v.Components {
		fmt.Fprintf(w, "  %s\t%.1f%%\n", score.Component, 100*score.Explained)
	}
	if next := v.NextSeason; next != nil {
		writeNextSeason(w, next)
	}
	if slope := v.StealSlope; slope != nil {
		fmt.Fprintf(w, "On %d attempts with measured leads, the steal's slope is %.2f ±%.2f a foot; the model's is %.2f.\n",
			slope.Attempts, slope.Measured, slope.Error, slope.Model)
	}
	fmt.Fprintf(w, "The report, with calibration plots, is in %s.\n", c.Out)
	return w.Flush()
}

// sortLeads takes a table of steal attempts under --leads for one among the files.
// It has no lead on any other play, so it can test the steal's slope and cannot be fitted to.
func (c *validateCommand) sortLeads() {
	// A file that cannot be read stays where it is, and is reported from there.
	text, _ := textfile.Read(c.Leads)
	if _, err := leads.ReadAttempts(c.Leads, text); !errors.Is(err, leads.ErrNotAttempts) {
		c.Files = append(c.Files, c.Leads)
		c.Leads = ""
	}
}

func writeNextSeason(w io.Writer, next *fit.NextSeason) {
	fmt.Fprintf(w, "In %d, from the seasons before:\n", next.Season)
	for _, score := range next.Components {
		fmt.Fprintf(w, "  %s\t%.2f%%\twith average players %.2f%%\n", score.Component, 100*score.Explained, 100*score.AveragePlayers)
	}
	for _, forecast := range next.Forecasts {
		writeForecast(w, forecast)
	}
	worst := 0.0
	for _, bin := range next.Wins {
		worst = max(worst, bin.Gap(), -bin.Gap())
	}
	fmt.Fprintf(w, "Win probability is at most %.1f points off in any decile.\n", 100*worst)
	for _, verdict := range []state.Verdict{state.Go, state.TossUp, state.Hold} {
		if bin := next.Steals[verdict]; bin.Count > 0 {
			fmt.Fprintf(w, "  steals called %s\t%.1f%% safe\tof %d\n", verdict.Words(), 100*bin.Observed, bin.Count)
		}
	}
}

func writeForecast(w io.Writer, forecast fit.ForecastScore) {
	fmt.Fprintf(w, "The forecast of %s explains %.1f%%, and %.1f%% if it learns each day. By slice:\n",
		forecast.Name, 100*forecast.Explained, 100*forecast.Learning)
	for _, slice := range forecast.Slices {
		verdict := "close"
		if !slice.Close {
			verdict = "off"
		}
		fmt.Fprintf(w, "  %s\treal %d\texpected %.1f ±%.1f\t%s\n", slice.Name, slice.Real, slice.Expected, slice.Error, verdict)
	}
}
