package push_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"leadoff/internal/node"
	"leadoff/internal/testkit/logtest"
	"leadoff/state"
	"leadoff/state/store"
)

func TestTheReportPageChoosesItsGamesAndRefusesTooMany(t *testing.T) {
	t.Parallel()
	// There is a game a day, and Boston is in every other one.
	dir := t.TempDir()
	for day := range 501 {
		info := state.Info{
			Date: time.Date(2024, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly),
			Home: state.Team{Abbreviation: []string{"BOS", "SEA"}[day%2]},
		}
		entry, _ := store.NewEntry(store.Update{Game: fmt.Sprint(day), Position: store.Position{Seq: 1}, Status: state.Final, Info: info})
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprint(day, ".jsonl")), append(entry.JSON, '\n'), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := newSite(t, node.Config{Store: logtest.Disk(t, dir)})

	for _, c := range []struct {
		query  string
		status int
		want   string
	}{
		{"", http.StatusOK, "All teams, 30 games"},
		{"?team=bos&from=2024-01-01&to=2024-01-31", http.StatusOK, "BOS, 16 games"},
		{"?team=bos&to=2024-01-03", http.StatusOK, `href="/games/2/report"`},
		{"?team=bos&to=2024-01-03&format=totals", http.StatusOK, ",2,2024-01-03,"},
		{"?team=%3Cb%3E", http.StatusOK, "&lt;B&gt;, 0 games"},
		{"?team=", http.StatusOK, "at most 500"},
		{"?team=&format=jsonl", http.StatusBadRequest, "at most 500"},
		{"?from=June", http.StatusBadRequest, "YYYY-MM-DD"},
		{"?format=xlsx", http.StatusBadRequest, "The format must be"},
	} {
		if status, body := s.request("GET /report"+c.query, ""); status != c.status || !strings.Contains(body, c.want) {
			t.Errorf("%s: got %d, and want %d with %s", c.query, status, c.status, c.want)
		}
	}
}
