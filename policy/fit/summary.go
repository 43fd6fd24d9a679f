package fit

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"leadoff/policy"
)

// WriteSummary describes the model. After a fit, it also prints the coefficients in the form of the
// paper's table.
func (r *Result) WriteSummary(w io.Writer) error {
	m := r.Model
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	seasons := strings.Trim(fmt.Sprint(m.Seasons), "[]")
	fmt.Fprintf(table, "Model %q: %d plays of %s, %d players.\n", m.Name, m.Plays, seasons, len(m.Players))
	switch {
	case m.Paper:
		fmt.Fprintln(table, "The coefficients are the published ones; only the transition frequencies were estimated.")
	case r.regressions == nil:
		fmt.Fprintf(table, "Games added: %d. The last game is dated %s.\n", r.Games, m.LastDate)
	default:
		fmt.Fprintf(table, "The last game is dated %s.\n\n", m.LastDate)
		r.writeRegressions(table)
		fmt.Fprintln(table)
		r.writeSlopes(table)
	}
	return table.Flush()
}

// writeLine writes a table line with a cell for each fitted component, unless every cell is empty.
func (r *Result) writeLine(w io.Writer, label string, cell func(*regression) string) {
	cells := make([]string, len(r.regressions))
	for i, g := range r.regressions {
		if g.fit != nil {
			cells[i] = cell(g)
		}
	}
	if strings.Join(cells, "") != "" {
		fmt.Fprintf(w, "%-36s\t%s\t\n", label, strings.Join(cells, "\t"))
	}
}

func withError(value, err float64) string {
	return Estimate{Value: value, Error: err}.Text(2)
}

func (r *Result) writeRegressions(w io.Writer) {
	r.writeLine(w, "Effect on log-odds, at usual leads", func(g *regression) string { return g.component.String() })
	for _, c := range allColumns {
		r.writeLine(w, c.label, func(g *regression) string {
			j := slices.IndexFunc(g.columns, func(own column) bool { return own.label == c.label })
			if j < 0 || !g.varies[j] {
				return ""
			}
			return withError(g.fit.Fixed[j], g.fit.FixedError(j))
		})
	}
	for role := range policy.Roles {
		r.writeLine(w, "Deviation of "+role.String()+"s", func(g *regression) string {
			k := slices.Index(g.roles, role)
			if k < 0 {
				return ""
			}
			return withError(g.fit.Deviation[k], g.fit.DeviationError(k))
		})
	}
	r.writeLine(w, "Plays", func(g *regression) string { return fmt.Sprint(g.rows) })
	r.writeLine(w, "Log-likelihood", func(g *regression) string { return fmt.Sprintf("%.1f", g.fit.LogLikelihood) })
}

func (r *Result) writeSlopes(w io.Writer) {
	fmt.Fprintf(w, "%-36s\tno throws\t1 throw\t2 throws\tfrom\t\n", "Effect of a foot of lead")
	for _, c := range leadComponents {
		k := &r.Model.Components[c]
		measured, isMeasured := slopeFitOf(r.slopes, c)
		fmt.Fprintf(w, "%-36s\t", c)
		for throws, steeper := range k.Steeper {
			if isMeasured {
				fmt.Fprintf(w, "%s\t", withError(measured.slope(throws)))
			} else {
				fmt.Fprintf(w, "%.2f\t", k.Lead+steeper)
			}
		}
		if isMeasured {
			fmt.Fprintf(w, "%d leads\t\n", measured.rows)
		} else {
			fmt.Fprint(w, "the paper\t\n")
		}
	}
	if !r.Model.MeasuredLeads {
		fmt.Fprint(w, "\nLater throws get more outs than the paper's slopes explain. Half of that is attributed to better\n"+
			"throws, and half to their being kept for long leads, which is the steeper slope of an attempt.\n")
	}
}
