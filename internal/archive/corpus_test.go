package archive

import (
	"bytes"
	"encoding/json"
	"iter"
	"maps"
	"testing"

	"leadoff/feed/leads"
	"leadoff/internal/base/textfile"
	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/slow"
	"leadoff/push/report"
	"leadoff/state"
	"leadoff/state/store"
)

type boxLine struct{ StolenBases, CaughtStealing int }

// boxScore returns the box score lines of the players who tried to steal. It does not use
// Leadoff's feed parser.
func boxScore(t *testing.T, path string) map[int]boxLine {
	t.Helper()
	var document struct {
		LiveData struct {
			Boxscore struct {
				Teams map[string]struct {
					Players map[string]struct {
						Person struct{ ID int }
						Stats  struct{ Batting boxLine }
					}
				}
			}
		}
	}
	if err := json.Unmarshal(must(textfile.Read(path)), &document); err != nil {
		t.Fatal(err)
	}
	lines := map[int]boxLine{}
	for _, team := range document.LiveData.Boxscore.Teams {
		for _, player := range team.Players {
			if player.Stats.Batting != (boxLine{}) {
				lines[player.Person.ID] = player.Stats.Batting
			}
		}
	}
	return lines
}

func TestCorpusStealsAndTimesCaughtEqualTheBoxScores(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	paths := corpus.Glob(t, "statsapi/finals/*")
	leadsPath := corpus.Path(t, "leads/*.csv")

	// The counts do not depend on the advice, so the quickest model gives it, on each game's last frame alone.
	models := must(modelfile.Open("paper"))
	files := Files{Replay: func(frames iter.Seq2[*state.Game, error]) ([]store.Entry, error) {
		var last *state.Game
		for game, err := range frames {
			last = must(game, err)
		}
		return journal.New(models, state.Runs).Replay(func(yield func(*state.Game, error) bool) { yield(last, nil) })
	}}
	reader := report.Reader{Model: models.Current(), Leads: must(leads.Read(leadsPath, must(textfile.Read(leadsPath))))}

	var all boxLine
	measured := 0
	for _, path := range paths {
		var text bytes.Buffer
		season := report.Season{Reader: reader, Games: Each(t.Context(), must(files.Find([]string{path})), reader.Read)}
		if err := season.Write(&text, report.JSONLines); err != nil {
			t.Fatal(err)
		}
		got := map[int]boxLine{}
		for line := range bytes.Lines(text.Bytes()) {
			var row struct {
				Type   string
				Player state.Player
				Steals int
				Caught int `json:"caught_stealing"`
			}
			if err := json.Unmarshal(line, &row); err != nil {
				t.Fatal(err)
			}
			if row.Type == "lead" {
				measured++
			}
			if row.Type == "runner" && row.Steals+row.Caught > 0 {
				got[row.Player.ID] = boxLine{row.Steals, row.Caught}
				all = boxLine{all.StolenBases + row.Steals, all.CaughtStealing + row.Caught}
			}
		}
		if want := boxScore(t, path); !maps.Equal(got, want) {
			t.Errorf("%s:\n got %v\nwant %v", path, got, want)
		}
	}
	t.Logf("%d games: %+v", len(paths), all)
	if all.CaughtStealing == 0 || measured != 148 {
		t.Errorf("found %+v and %d measured leads, want 148", all, measured)
	}
}
