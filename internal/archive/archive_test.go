package archive

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"leadoff/internal/gamefilter"
	"leadoff/state"
	"leadoff/state/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// writeLog writes three entries, of which the second may be damaged.
func writeLog(t *testing.T, dir, id, date, home string, damaged bool) {
	t.Helper()
	var lines []string
	for seq := range int64(3) {
		info := state.Info{Date: date, Home: state.Team{Abbreviation: home}}
		lines = append(lines, string(must(store.NewEntry(store.Update{Game: id, Position: store.Position{Seq: seq + 1}, Info: info})).JSON))
	}
	if damaged {
		lines[1] = "damaged"
	}
	if err := os.WriteFile(filepath.Join(dir, id+".jsonl"), []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
}

func idsRead(t *testing.T, games []Game) (ids []string, err error) {
	t.Helper()
	for id, err := range Each(t.Context(), games, func(log []store.Entry) string { return log[0].Game }) {
		if err != nil {
			return ids, err
		}
		ids = append(ids, id)
	}
	return ids, nil
}

// The other games' logs are damaged, so reading any of them in full would fail.
func TestOneClubsMonthReadsNoOtherGame(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	writeLog(t, dir, "1", "2025-06-30", "AZ", false)
	writeLog(t, dir, "2", "2025-06-01", "ARI", false)
	writeLog(t, dir, "3", "2025-05-31", "AZ", true)
	writeLog(t, dir, "4", "2025-07-01", "AZ", true)
	writeLog(t, dir, "5", "2025-06-15", "SEA", true)
	if err := os.WriteFile(filepath.Join(dir, "june.jsonl"), []byte(`{"type":"game"}`+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	logs := must(store.OpenDisk(dir))
	defer logs.Close()
	june := gamefilter.Filter{Team: "az", From: "2025-06-01", To: "2025-06-30"}
	// The store returns an error too, since it reads the report in its folder as a damaged log.
	stored, _ := InStore(t.Context(), logs, june)

	for name, games := range map[string][]Game{
		"folder":      must(Files{}.Find([]string{dir})),
		"data folder": must(InDataDir(dir)),
		"store":       stored,
	} {
		if ids, err := idsRead(t, Choose(games, june)); err != nil || !slices.Equal(ids, []string{"2", "1"}) {
			t.Errorf("%s: read %v, with the error %v", name, ids, err)
		}
	}
	if _, err := idsRead(t, Choose(must(InDataDir(dir)), gamefilter.Filter{})); err == nil || !strings.Contains(err.Error(), "3.jsonl: line 2") {
		t.Errorf("reading them all gave %v", err)
	}
}

func TestEachKeepsTheOrderAndStopsAtAFailure(t *testing.T) {
	t.Parallel()
	failure := errors.New("unreadable")
	var games []Game
	var want []string
	for i := range 40 {
		id := fmt.Sprint(i)
		games = append(games, Game{Log: func() ([]store.Entry, error) {
			if i == 20 {
				return nil, failure
			}
			if i >= 20+maxConcurrentGames {
				t.Errorf("game %d was read after the failure", i)
			}
			return []store.Entry{{Update: store.Update{Game: id}}}, nil
		}})
		want = append(want, id)
	}
	if ids, err := idsRead(t, games); !errors.Is(err, failure) || !slices.Equal(ids, want[:20]) {
		t.Errorf("read %v, with the error %v", ids, err)
	}
}
