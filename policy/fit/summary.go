package fit

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"leadoff/policy"
)

// WriteSummary prints the fits in the form of the paper's table of coefficients.
func (r *Result) WriteSummary(w io.Writer) error {
	m := r.Model
	fmt.Fprintf(w, "Model %q: %d plays of %s, %d players.\n", m.Name, m.Plays, strings.Trim(fmt.Sprint(m.Seasons), "[]"), len(m.Players))
	if m.Paper {
		_, err := fmt.Fprintln(w, "The coefficients are the published ones; only the transition frequencies were estimated.")
		return err
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(label string, cell func(*regression) string) {
		cells := make([]string, len(r.regressions))
		for i, g := range r.regressions {
			if g.fit != nil {
				cells[i] = cell(g)
			}
		}
		if strings.Join(cells, "") != "" {
			fmt.Fprintf(table, "%-34s\t%s\t\n", label, strings.Join(cells, "\t"))
		}
	}
	effect := func(g *regression, column int) string {
		if column < 0 || !g.columns[column] {
			return ""
		}
		return fmt.Sprintf("%.2f ±%.2f", g.fit.Fixed[column], g.fit.FixedError(column))
	}
	fmt.Fprintln(w)
	line("Effect on log-odds", func(g *regression) string { return g.component.String() })
	for i, t := range append(slices.Clone(fixedTerms), fixedTerm{label: borrowedLabel}) {
		line(t.label, func(g *regression) string {
			return effect(g, slices.IndexFunc(g.terms, func(own fixedTerm) bool { return own.label == t.label }))
		})
		if firsts := r.regressions[0].eras.firsts; i == 0 {
			for era, season := range firsts[1:] {
				line(fmt.Sprintf("Year (%d vs. %d)", season, firsts[0]), func(g *regression) string { return effect(g, len(g.terms)+era) })
			}
		}
	}
	for role := range policy.Roles {
		line("Deviation of "+role.String()+"s", func(g *regression) string {
			if k := slices.Index(g.roles, role); k >= 0 {
				return fmt.Sprintf("%.2f ±%.2f", g.fit.Deviation[k], g.fit.DeviationError(k))
			}
			return ""
		})
	}
	line("Plays", func(g *regression) string { return fmt.Sprint(g.design.Rows()) })
	line("Log-likelihood", func(g *regression) string { return fmt.Sprintf("%.1f", g.fit.LogLikelihood) })
	if !m.MeasuredLeads {
		fmt.Fprint(table, "\nWithout leads, pickoff attempt, pickoff success and stolen base keep the paper's intercept,\n"+
			"context terms and lead slope. From these fits they take the players and the change since 2023.\n")
	}
	return table.Flush()
}
