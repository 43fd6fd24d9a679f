package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"

	"leadoff/policy"
	"leadoff/state"
)

type adviseCommand struct {
	Count          string `default:"0-0" help:"Balls and strikes."`
	Outs           int    `help:"0, 1 or 2."`
	Disengagements int    `help:"How many the pitcher has used."`
	Bases          string `default:"1" enum:"1,2,12,13" help:"Occupied bases: 1, 2, 12 or 13. Only 1 has a lead; the others have a steal call."`
	matchupFlags
	JSON bool `help:"Print the advice object of an update."`
	Call bool `help:"With --json, print the steal_call object instead."`
}

var countText = regexp.MustCompile(`^(\d{1,3})-(\d{1,3})$`)

func (c *adviseCommand) Run(to console) error {
	count := countText.FindStringSubmatch(c.Count)
	if count == nil {
		return fmt.Errorf("impossible count %q: want balls and strikes, such as 1-2", c.Count)
	}
	book, s, err := c.open(to)
	if err != nil {
		return err
	}
	s.Balls, _ = strconv.Atoi(count[1])
	s.Strikes, _ = strconv.Atoi(count[2])
	s.Outs, s.Disengagements = c.Outs, c.Disengagements
	if err := s.Check(c.rules()); err != nil {
		return err
	}
	runner := s.First
	s.First = state.Player{}
	for _, digit := range c.Bases {
		s.Place(state.Base(digit-'0'), policy.Average(policy.Runner))
	}
	s.Place(s.Bases().Stealer(), runner)

	counsel := book.Advise(s)
	switch {
	case c.JSON && c.Call:
		return json.NewEncoder(to.out).Encode(counsel.StealCall)
	case c.JSON:
		if counsel.Advice == nil {
			fmt.Fprintf(to.err, "No advice (%s). %s\n", counsel.NoAdvice, counsel.NoAdvice.Sentence())
		}
		return json.NewEncoder(to.out).Encode(counsel.Advice)
	default:
		fmt.Fprintf(to.out, "%s: %s, %d out, disengagements used: %d.\n\n", matchupLine(runner, s), c.Count, c.Outs, c.Disengagements)
		return writeCounsel(to.out, counsel)
	}
}

func writeCounsel(out io.Writer, counsel state.Counsel) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	a := counsel.Advice
	if a == nil {
		fmt.Fprintf(w, "Runner\tNo lead advice. %s\n", counsel.NoAdvice.Sentence())
	} else {
		lead := fmt.Sprintf("%.1f ft", a.Lead)
		if a.LeadError > 0 {
			lead += fmt.Sprintf(" ±%.1f", a.LeadError)
		}
		fmt.Fprintf(w, "Runner\tLead %s, playing for %s. Nearly as good: %.1f to %.1f ft.\n", lead, a.Objective, a.Range[0], a.Range[1])
		fmt.Fprintf(w, "\tBy disengagements: %s ft. Against a pitcher who adapts: %.1f ft.\n", strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.1f", a.Ladder), "[]"), " ", ", "), a.EquilibriumLead)
		fmt.Fprintf(w, "\tChance of a throw %.1f%%, of being picked off %.2f%%.\n", 100*a.ThrowChance, 100*a.PickoffChance)
		if a.ThrowBeyond == nil {
			fmt.Fprint(w, "Pitcher\tPitch, whatever the lead.\n")
		} else {
			fmt.Fprintf(w, "Pitcher\tThrow over beyond %.1f ft.\n", *a.ThrowBeyond)
		}
		fmt.Fprintf(w, "Catcher\tThe runner goes on %.1f%% of pitches.\n", 100*a.GoChance)
	}
	if call := counsel.StealCall; call != nil {
		fmt.Fprintf(w, "Coach\tSteal of %s: %s. Safe %.0f%% (%.0f to %.0f), break-even %.0f%%.\n",
			call.To, call.Call.Words(), 100*call.Success, 100*call.SuccessRange[0], 100*call.SuccessRange[1], 100*call.BreakEven)
		fmt.Fprintf(w, "\t%s\n", call.Stakes())
		if call.Unproven {
			fmt.Fprint(w, "\tThe odds say go, but he has no record of running often enough for a green light.\n")
		}
	}
	for _, note := range cmp.Or(a, &state.Advice{}).Notes {
		fmt.Fprintf(w, "Note\t%s\n", note)
	}
	return w.Flush()
}
