//go:build unix

package main

import (
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"leadoff/state"
)

func TestVersion1ModelStillOpens(t *testing.T) {
	t.Parallel()
	text := output(t, "advise", "--json", "--model", frozenPath(t, "model.json.gz"), "--runner", "Player 101")
	advice := decode[state.Advice](t, text)
	if advice.Basis.Runner != state.OwnRecord || advice.LeadError == 0 {
		t.Errorf("the model gives %+v", advice)
	}
}

// checkTable compares a matchup's leads with those that were frozen beside its model.
func checkTable(t *testing.T, model, frozenTable string) {
	t.Helper()
	got := output(t, "table", "--json", "--model", model, "--runner", "Player 101", "--pitcher", "210", "--catcher", "202")
	if place := firstDifference(decode[any](t, got), decode[any](t, readText(t, frozenTable))); place != "" {
		t.Errorf("the leads of %s differ at %s", model, place)
	}
}

func TestVersion1ModelsKeepTheirLeads(t *testing.T) {
	t.Parallel()
	checkTable(t, frozenPath(t, "simulated.json.gz"), frozenPath(t, "simulated.table.json"))

	got := output(t, "table", "--json", "--model", "paper")
	if place := firstDifference(decode[any](t, got), decode[any](t, frozenText(t, "paper.table.json"))); place != "" {
		t.Errorf("the paper's leads differ at %s", place)
	}
}

// testdata/v2 holds a model of simulated games and made-up boards, one of those games, and what the model gave.
func TestVersion2ModelStillOpens(t *testing.T) {
	t.Parallel()
	model := testdataPath(t, "v2", "model.json.gz")
	checkTable(t, model, testdataPath(t, "v2", "model.table.json"))

	// The call and its chance were frozen under the rule of eight attempts, which the discount has replaced.
	checkAdvisedRows(t, "v2", "call", "success")
	call := decode[state.StealCall](t, output(t, "advise", "--json", "--call", "--model", model, "--inning", "1",
		"--runner", "101", "--pitcher", "210", "--catcher", "202", "--batter", "102"))
	frozen := readCSV(t, readText(t, testdataPath(t, "v2", "rows.advised.csv")))
	if got, want := fmt.Sprintf("%.3f", call.Success+call.Discount), frozen[1][slices.Index(frozen[0], "success")]; got != want {
		t.Errorf("before its discount, the first row's chance is %s, want %s", got, want)
	}
}

func readCSV(t *testing.T, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	check(t, err)
	return rows
}

// checkAdvisedRows compares a version's advice with what was frozen, but for the columns
// that have been corrected since. A later release may add others.
func checkAdvisedRows(t *testing.T, version string, corrected ...string) {
	t.Helper()
	model := testdataPath(t, version, "model.json.gz")
	got := readCSV(t, output(t, "advise", "--model", model, "--batch", testdataPath(t, version, "rows.csv")))
	frozen := readCSV(t, readText(t, testdataPath(t, version, "rows.advised.csv")))
	for i, row := range frozen {
		for j, want := range row {
			if column := frozen[0][j]; got[i][j] != want && !slices.Contains(corrected, column) {
				t.Errorf("line %d has %s for %s, want %s", i+1, got[i][j], column, want)
			}
		}
	}
}

// testdata/v3 holds a model of simulated games with its hitters, and what it gave.
func TestVersion3ModelStillOpens(t *testing.T) {
	t.Parallel()
	checkTable(t, testdataPath(t, "v3", "model.json.gz"), testdataPath(t, "v3", "model.table.json"))
	checkAdvisedRows(t, "v3")
}

func TestVersion2ModelStillKnowsItsGames(t *testing.T) {
	t.Parallel()
	updated := filepath.Join(t.TempDir(), "model.json")
	said, warned, _ := leadoff(t, "update", testdataPath(t, "v2", "model.json.gz"), testdataPath(t, "v2", "game.json.gz"), "--out", updated)
	if !strings.Contains(said, "Took in 0 games") || !strings.Contains(warned, "no hitters") {
		t.Errorf("update says %s and %s", said, warned)
	}
	if !strings.Contains(readText(t, updated), `"version":2,`) {
		t.Error("the model is no longer one that the release which made it can read")
	}
	checkTable(t, updated, testdataPath(t, "v2", "model.table.json"))
}
