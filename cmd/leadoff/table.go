package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"leadoff/policy"
	"leadoff/state"
)

type tableCommand struct {
	Mode   string    `default:"exploit" enum:"exploit,equilibrium" help:"Against pitchers as they behave (exploit), or against one who adapts (equilibrium)."`
	Method string    `default:"tuned" enum:"tuned,value-iteration,policy-iteration" help:"tuned, value-iteration or policy-iteration; all give the same leads."`
	Try    []float64 `placeholder:"9,11,13" help:"Also evaluate these fixed leads, one for each number of disengagements."`
	matchupFlags
	JSON bool `help:"Print the leads as a JSON array."`
}

var (
	modes   = map[string]policy.Mode{"exploit": policy.Exploit, "equilibrium": policy.Equilibrium}
	methods = map[string]policy.Method{"tuned": policy.Tuned, "value-iteration": policy.ValueIteration, "policy-iteration": policy.PolicyIteration}

	valueNames = map[state.Objective]string{state.Runs: "Runs", state.Wins: "Chance of winning"}
)

func (c *tableCommand) Run(to console) error {
	disengagementCounts := c.rules().Limit.Counted() + 1
	if c.Try != nil && (len(c.Try) != disengagementCounts || !(slices.Min(c.Try) >= 0 && slices.Max(c.Try) <= 20)) {
		return fmt.Errorf("--try must be %d leads from 0 to 20 ft", disengagementCounts)
	}
	q, err := c.query()
	if err != nil {
		return err
	}
	book, s, err := c.open(to, q)
	if err != nil {
		return err
	}
	table := book.Table(s, modes[c.Mode], methods[c.Method])
	if c.JSON {
		return json.NewEncoder(to.out).Encode(table.Rows)
	}
	fmt.Fprintf(to.out, "%s: %s leads in feet, playing for %s.\n\n", matchupLine(s), c.Mode, table.Objective)
	w := tabwriter.NewWriter(to.out, 0, 0, 2, ' ', tabwriter.AlignRight)
	writeLeads(w, table.Rows, disengagementCounts)

	fmt.Fprintf(w, "\n%s from the start of the half-inning:\n", valueNames[table.Objective])
	fmt.Fprintf(w, "  %.5f  these leads\n", table.Value)
	value := func(name string, lead func(policy.Spot) float64) {
		fmt.Fprintf(w, "  %.5f  %s\n", book.Evaluate(s, modes[c.Mode], lead), name)
	}
	value("the Two-Foot Rule, from 9.5 ft", policy.TwoFootRule)
	value("the league's mean leads", policy.LeagueLeads)
	if c.Try != nil {
		value("the leads of --try", func(s policy.Spot) float64 { return c.Try[s.Disengagements] })
	}
	for _, note := range table.Notes {
		fmt.Fprintf(w, "\n%s\n", note)
	}
	return w.Flush()
}

// writeLeads prints a line for each count, with a column for each number of
// outs and disengagements.
func writeLeads(w io.Writer, rows []policy.Row, disengagementCounts int) {
	var cells [4][3][3][3]string // by balls, strikes, outs and disengagements
	for _, row := range rows {
		cell := fmt.Sprintf("%.1f", row.Lead)
		if row.Error > 0 {
			cell += fmt.Sprintf("±%.1f", row.Error)
		}
		cells[row.Balls][row.Strikes][row.Outs][row.Disengagements] = cell
	}
	line := func(label string, cell func(outs, used int) string) {
		fmt.Fprintf(w, "%s\t", label)
		for outs := range 3 {
			fmt.Fprint(w, "|\t")
			for used := range disengagementCounts {
				fmt.Fprintf(w, "%s\t", cell(outs, used))
			}
		}
		fmt.Fprintln(w)
	}
	line("outs", func(outs, _ int) string { return fmt.Sprint(outs) })
	line("disengagements", func(_, used int) string { return fmt.Sprint(used) })
	for strikes := range 3 {
		for balls := range 4 {
			line(fmt.Sprintf("%d-%d", balls, strikes), func(outs, used int) string { return cells[balls][strikes][outs][used] })
		}
	}
}
