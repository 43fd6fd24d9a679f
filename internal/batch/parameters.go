package batch

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"net/url"

	"leadoff/internal/base/spreadsheet"
	"leadoff/policy"
	"leadoff/state"
)

// SituationOf reads an address's parameters as the one row of a table, so that the two take the same
// names and values. Those that are left out are as for leadoff advise.
func SituationOf(parameters url.Values, model *policy.Model, rules state.Rules) (state.Situation, error) {
	// A table's column of plain numbers is taken to count something else, and would be ignored.
	if _, _, err := ParseCount(cmp.Or(parameters.Get("count"), "0-0")); err != nil {
		return state.Situation{}, err
	}
	// With no parameters, there must still be a row.
	header := []string{"bases"}
	cells := []string{cmp.Or(parameters.Get("bases"), "1")}
	for _, column := range columns {
		if column != "bases" && parameters.Get(column) != "" {
			header = append(header, column)
			cells = append(cells, parameters.Get(column))
		}
	}
	var table bytes.Buffer
	if err := csv.NewWriter(&table).WriteAll([][]string{header, cells}); err != nil {
		return state.Situation{}, fmt.Errorf("write the parameters as a table: %w", err)
	}

	job := Job{Model: model, Rules: rules, Defaults: Query{Bases: state.OnFirst, Half: state.Top}}
	rows, err := job.newReader("the parameters", table.Bytes())
	if err != nil {
		return state.Situation{}, err
	}
	var situation *state.Situation
	err = rows.each(func(_ *spreadsheet.Row, s state.Situation) { situation = &s })
	if refusal, isRefusal := errors.AsType[state.Refusal](err); isRefusal {
		return state.Situation{}, refusal
	}
	if situation == nil {
		// A row's error is wrapped in its file and line, which mean nothing here.
		return state.Situation{}, cmp.Or(errors.Unwrap(err), err, errors.New("the parameters give no situation"))
	}
	return *situation, nil
}
