//go:build unix

package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/policy"
	"leadoff/state"
)

func TestVersion1ModelStillLoads(t *testing.T) {
	t.Parallel()
	text := program.Output(t, "advise", "--json", "--model", frozen.Path("v1", "model.json.gz"), "--runner", "Player 101")
	advice := must.Decode[state.Advice](t, text)
	if advice.Basis.Runner != state.OwnRecord || advice.LeadError == 0 {
		t.Errorf("the model gives %+v", advice)
	}
}

// isRealLead reports whether a lead is one that runners take. Earlier releases advised others, which
// have been corrected.
func isRealLead(feet float64) bool { return feet >= 7 && feet <= 16 }

// checkTable compares a matchup's leads with those that were frozen beside its model.
func checkTable(t *testing.T, model, frozenTable string) {
	t.Helper()
	got := program.Output(t, "table", "--json", "--model", model, "--runner", "Player 101", "--pitcher", "210", "--catcher", "202")
	rows := must.Decode[[]policy.Row](t, got)
	for i, want := range must.Decode[[]policy.Row](t, must.ReadFile(t, frozenTable)) {
		if !isRealLead(want.Lead) && isRealLead(rows[i].Lead) {
			want.Lead = rows[i].Lead
		}
		if rows[i] != want || !isRealLead(rows[i].Lead) {
			t.Errorf("%s gives %+v, want %+v", model, rows[i], want)
		}
	}
}

func TestVersion1ModelsKeepTheirLeads(t *testing.T) {
	t.Parallel()
	checkTable(t, frozen.Path("v1", "simulated.json.gz"), frozen.Path("v1", "simulated.table.json"))

	got := program.Output(t, "table", "--json", "--model", "paper")
	if place := firstDifference(must.Decode[any](t, got), must.Decode[any](t, frozen.Text(t, "v1", "paper.table.json"))); place != "" {
		t.Errorf("the paper's leads differ at %s", place)
	}
}

// testdata/v2 holds a model of simulated games and made-up boards, one of those games, and what the model gave.
func TestVersion2ModelStillLoads(t *testing.T) {
	t.Parallel()
	model := frozen.Path("v2", "model.json.gz")
	checkTable(t, model, frozen.Path("v2", "model.table.json"))

	// The call and its chance were frozen under the rule of eight attempts, which the discount has replaced.
	checkAdvisedRows(t, "v2", "call", "success")
	call := must.Decode[state.StealCall](t, program.Output(t, "advise", "--json", "--call", "--model", model, "--inning", "1",
		"--runner", "101", "--pitcher", "210", "--catcher", "202", "--batter", "102"))
	frozenRows := must.ParseCSV(t, frozen.Text(t, "v2", "rows.advised.csv"))
	if got, want := fmt.Sprintf("%.3f", call.Success+call.Discount), frozenRows[1][slices.Index(frozenRows[0], "success")]; got != want {
		t.Errorf("before its discount, the first row's chance is %s, want %s", got, want)
	}
}

// checkAdvisedRows compares a version's advice with what was frozen, except in the columns
// that have been corrected since. A later release may add others.
func checkAdvisedRows(t *testing.T, version string, corrected ...string) {
	t.Helper()
	model := frozen.Path(version, "model.json.gz")
	got := must.ParseCSV(t, program.Output(t, "advise", "--model", model, "--batch", frozen.Path(version, "rows.csv")))
	frozenRows := must.ParseCSV(t, frozen.Text(t, version, "rows.advised.csv"))
	for i, row := range frozenRows {
		for j, want := range row {
			column := frozenRows[0][j]
			if lead, err := strconv.ParseFloat(want, 64); column == "lead_ft" && err == nil {
				want = fmt.Sprint(min(max(lead, 7), 16))
			}
			if got[i][j] != want && !slices.Contains(corrected, column) {
				t.Errorf("line %d has %s for %s, want %s", i+1, got[i][j], column, want)
			}
		}
	}
}

// testdata/v3 holds a model of simulated games with its hitters, and what it gave.
func TestVersion3ModelStillLoads(t *testing.T) {
	t.Parallel()
	checkTable(t, frozen.Path("v3", "model.json.gz"), frozen.Path("v3", "model.table.json"))
	checkAdvisedRows(t, "v3", "steal_reason")
}

// testdata/v4 holds a model of simulated games with made-up double steals and leads, and what it gave.
func TestVersion4ModelStillLoads(t *testing.T) {
	t.Parallel()
	checkTable(t, frozen.Path("v4", "model.json.gz"), frozen.Path("v4", "model.table.json"))
	checkAdvisedRows(t, "v4")
}

// testdata/v5 holds a model of simulated games with its players' records, and what it gave.
func TestVersion5ModelStillLoads(t *testing.T) {
	t.Parallel()
	path := frozen.Path("v5", "model.json.gz")
	checkTable(t, path, frozen.Path("v5", "model.table.json"))
	checkAdvisedRows(t, "v5")

	model, err := policy.Load(path)
	must.Succeed(t, err)
	i := slices.IndexFunc(model.SeasonLines, func(l policy.SeasonLine) bool { return l.Player == 210 && l.Season == 2025 })
	if line := model.SeasonLines[i]; line.Starts != 30 || line.Outcomes != (state.Outcomes{Stolen: 5, Caught: 2}) || line.Plays[1][0][2] != 9 || line.Throws[1][0][2] != 7 {
		t.Errorf("the pitcher's line is %+v", line)
	}
}

func TestVersion2ModelStillKnowsItsGames(t *testing.T) {
	t.Parallel()
	updated := filepath.Join(t.TempDir(), "model.json")
	stdout, stderr, status := program.Run(t, "update", frozen.Path("v2", "model.json.gz"), frozen.Path("v2", "game.json.gz"), "--out", updated)
	if status != 0 || !strings.Contains(stdout, "Games added: 0.") || !strings.Contains(stderr, "no hitters") || !strings.Contains(stderr, "no double steals") {
		t.Errorf("update: exit %d, %s%s", status, stdout, stderr)
	}
	if !strings.Contains(must.ReadFile(t, updated), `"version":2,`) {
		t.Error("the model is no longer version 2, so the release that made it cannot read it")
	}
	checkTable(t, updated, frozen.Path("v2", "model.table.json"))
}
