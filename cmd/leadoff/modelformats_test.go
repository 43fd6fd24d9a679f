//go:build unix

package main

import (
	"path/filepath"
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

	got := strings.Split(output(t, "advise", "--model", model, "--batch", testdataPath(t, "v2", "rows.csv")), "\n")
	for i, want := range strings.Split(readText(t, testdataPath(t, "v2", "rows.advised.csv")), "\n") {
		// A later release may add columns.
		if got[i] != want && !strings.HasPrefix(got[i], want+",") {
			t.Errorf("line %d is %s, want %s", i+1, got[i], want)
		}
	}
}

func TestVersion2ModelStillKnowsItsGames(t *testing.T) {
	t.Parallel()
	updated := filepath.Join(t.TempDir(), "model.json")
	said := output(t, "update", testdataPath(t, "v2", "model.json.gz"), testdataPath(t, "v2", "game.json.gz"), "--out", updated)
	if !strings.Contains(said, "Took in 0 games") {
		t.Errorf("update says %s", said)
	}
	checkTable(t, updated, testdataPath(t, "v2", "model.table.json"))
}
