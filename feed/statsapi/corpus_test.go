package statsapi

import (
	"bytes"
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"leadoff/internal/corpus"
	"leadoff/internal/textfile"
	"leadoff/state"
)

func read(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := textfile.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func parse(tb testing.TB, data []byte) *state.Game {
	tb.Helper()
	game, err := Parse(data, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return game
}

func TestTracesEqualTheExpectedOnes(t *testing.T) {
	t.Parallel()
	traces := corpus.Glob(t, "expected/traces/*.jsonl.gz")
	if len(traces) != 106 {
		t.Errorf("found %d traces, want 106", len(traces))
	}
	for _, path := range traces {
		pk := strings.TrimSuffix(filepath.Base(path), ".jsonl.gz")
		var trace bytes.Buffer
		if err := WriteTrace(&trace, parse(t, read(t, corpus.Game(t, pk)))); err != nil {
			t.Fatal(err)
		}
		got, want := strings.Split(trace.String(), "\n"), strings.Split(string(read(t, path)), "\n")
		if len(got) != len(want) {
			t.Errorf("%s: %d lines, want %d", pk, len(got), len(want))
			continue
		}
		for i := range got {
			if got[i] != want[i] {
				t.Errorf("%s line %d:\n got %s\nwant %s", pk, i+1, got[i], want[i])
				break
			}
		}
	}
}

// summary is the document's own account of where the game stands, which the fold never reads.
type summary struct {
	LiveData struct {
		Plays struct {
			CurrentPlay struct{ About struct{ IsComplete bool } }
		}
		Linescore struct {
			CurrentInning, Balls, Strikes, Outs int
			IsTopInning                         bool
			Teams                               struct{ Away, Home struct{ Runs int } }
			Offense                             struct{ First, Second, Third, Batter, OnDeck struct{ ID int } }
			Defense                             struct{ Pitcher, Catcher struct{ ID int } }
		}
		Boxscore struct {
			Teams map[string]struct {
				TeamStats struct{ Batting struct{ StolenBases int } }
			}
		}
	}
}

func checkAgainstLinescore(t *testing.T, game *state.Game, data []byte) {
	t.Helper()
	var doc summary
	if err := json.Unmarshal(data, &doc); err != nil {
		t.Fatal(err)
	}
	line := doc.LiveData.Linescore
	want := state.Situation{
		Inning: line.CurrentInning, Half: state.Bottom, Outs: line.Outs, Balls: line.Balls, Strikes: line.Strikes,
		Score: state.Score{Away: line.Teams.Away.Runs, Home: line.Teams.Home.Runs},
		First: state.Player{ID: line.Offense.First.ID}, Second: state.Player{ID: line.Offense.Second.ID}, Third: state.Player{ID: line.Offense.Third.ID},
		Batter: state.Player{ID: line.Offense.Batter.ID}, Pitcher: state.Player{ID: line.Defense.Pitcher.ID}, Catcher: state.Player{ID: line.Defense.Catcher.ID},
	}
	if game.Score() != want.Score {
		t.Errorf("game %s: score %v, linescore %v", game.ID, game.Score(), want.Score)
	}
	if game.Status != state.Live {
		if game.Now() != nil {
			t.Errorf("game %s is %s but has a situation", game.ID, game.Status)
		}
		return
	}
	if line.IsTopInning {
		want.Half = state.Top
	}
	if doc.LiveData.Plays.CurrentPlay.About.IsComplete {
		want.Balls, want.Strikes = 0, 0
		if want.Outs < 3 {
			want.Batter.ID = line.Offense.OnDeck.ID
		}
	}
	if want.Outs == 3 {
		next := want.NextHalf()
		want.Inning, want.Half, want.Outs = next.Inning, next.Half, 0
	}
	got := game.Now()
	if got == nil {
		t.Fatalf("game %s has no situation", game.ID)
	}
	want.Disengagements = got.Disengagements // a linescore has none
	if !got.Same(want) {
		t.Errorf("game %s at %s:\n got %+v\nwant %+v", game.ID, game.AsOf, *got, want)
	}
}

func TestEveryDocumentAgreesWithItsOwnSummary(t *testing.T) {
	t.Parallel()
	for _, path := range slices.Concat(corpus.Glob(t, "statsapi/live/*.json.gz"), corpus.Glob(t, "statsapi/finals/*.json.gz")) {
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
			t.Errorf("%s: the box score has %+d steals on the fold", path, steals)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	data := read(b, corpus.Game(b, "778291"))
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		parse(b, data)
	}
}
