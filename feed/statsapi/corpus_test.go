package statsapi

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
	"leadoff/state"
)

func TestTracesEqualTheExpectedOnes(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	traces := corpus.Glob(t, "expected/traces/*.jsonl.gz")
	if len(traces) != 106 {
		t.Errorf("found %d traces, want 106", len(traces))
	}
	for _, path := range traces {
		checkTrace(t, path)
	}
}

func TestEveryDocumentAgreesWithItsOwnSummary(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	for _, path := range slices.Concat(corpus.Glob(t, "statsapi/live/*.json.gz"), corpus.Glob(t, "statsapi/finals/*.json.gz")) {
		checkSummary(t, path)
	}
}

// This is the quick version of the two sweeps above.
func TestAFewRealGames(t *testing.T) {
	t.Parallel()
	for _, path := range corpus.Glob(t, "expected/traces/*.jsonl.gz")[:3] {
		checkTrace(t, path)
	}
	for _, path := range corpus.Glob(t, "statsapi/finals/*.json.gz")[:3] {
		checkSummary(t, path)
	}
}

// checkTrace compares a game's trace with the expected one at path.
func checkTrace(t *testing.T, path string) {
	t.Helper()
	pk := strings.TrimSuffix(filepath.Base(path), ".jsonl.gz")
	var trace bytes.Buffer
	if err := WriteTrace(&trace, parse(t, read(t, corpus.Game(t, pk)))); err != nil {
		t.Fatal(err)
	}
	got := strings.Split(trace.String(), "\n")
	want := strings.Split(string(read(t, path)), "\n")
	if len(got) != len(want) {
		t.Errorf("%s: %d lines, want %d", pk, len(got), len(want))
		return
	}
	for i := range got {
		if got[i] != want[i] {
			t.Errorf("%s line %d:\n got %s\nwant %s", pk, i+1, got[i], want[i])
			return
		}
	}
}

// checkSummary compares a document's plays with its own linescore and box score.
func checkSummary(t *testing.T, path string) {
	t.Helper()
	data := read(t, path)
	game := parse(t, data)
	checkAgainstLinescore(t, game, data)

	var doc summary
	if err := json.Unmarshal(data, &doc); err != nil {
		t.Fatal(err)
	}
	steals := 0
	for _, side := range doc.LiveData.Boxscore.Teams {
		steals += side.TeamStats.Batting.StolenBases
	}
	for _, play := range game.Plays {
		for _, event := range play.Events {
			if event.Kind == state.Steal {
				steals--
			}
		}
		if err := play.Before.Check(game.Rules); err != nil {
			t.Errorf("%s at-bat %d: %v", path, play.AtBat, err)
		}
	}
	if steals != 0 {
		t.Errorf("%s: steals in the box score minus steals in the plays is %+d", path, steals)
	}
}

func BenchmarkParse(b *testing.B) {
	data := read(b, corpus.Game(b, "778291"))
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		parse(b, data)
	}
}
