package statsapi

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/state"
)

func TestTodaysGames(t *testing.T) {
	t.Parallel()
	api := feedtest.NewServer(t)
	days := map[string]map[int]string{"2025-06-01": {1: "F", 2: "I", 3: "TR", 6: "O"}, "2025-06-02": {3: "TR", 4: "S", 5: "S"}}
	api.Override(func(w http.ResponseWriter, r *http.Request) bool {
		_, _ = w.Write(feedtest.Schedule(days[r.URL.Query().Get("date")]))
		return true
	})
	for name, c := range map[string]struct {
		utc  string
		club int
		want string
	}{
		"after 8 pm Eastern it is still today":                 {"2025-06-02T01:00:00Z", 0, "1 2 3 6"},
		"at midnight a live game stays":                        {"2025-06-02T04:30:00Z", 0, "2 3 4 5 6"},
		"a club has its resumed game and its doubleheader too": {"2025-06-02T18:00:00Z", 147, "2 3 4 5 6"},
		"another club has none":                                {"2025-06-02T18:00:00Z", 158, ""},
		"an off day":                                           {"2025-07-15T18:00:00Z", 0, ""},
	} {
		games, err := (&Client{URL: api.URL}).Today(t.Context(), parseTime(c.utc), c.club)
		var ids []string
		for _, game := range games {
			ids = append(ids, game.ID)
		}
		if slices.Sort(ids); err != nil || strings.Join(ids, " ") != c.want {
			t.Errorf("%s: got %v, %v", name, ids, err)
		}
	}
}

func TestRealSchedulesAreRead(t *testing.T) {
	t.Parallel()
	for _, path := range corpus.Glob(t, "statsapi/other/schedule/*") {
		games, err := parseSchedule(read(t, path), time.Now(), 0)
		if err != nil || len(games) == 0 || slices.ContainsFunc(games, func(g *state.Game) bool { return g.Status == state.Unknown }) {
			t.Errorf("%s: %d games, %v", path, len(games), err)
		}
		if strings.Contains(path, "inclement") && games[0].Status != state.Postponed {
			t.Errorf("a postponed game is %s", games[0].Status)
		}
	}
	for _, path := range corpus.Glob(t, "statsapi/other/errors/*") {
		if _, err := parseSchedule(read(t, path), time.Now(), 0); err == nil {
			t.Errorf("%s was accepted as a schedule", path)
		}
	}
}
