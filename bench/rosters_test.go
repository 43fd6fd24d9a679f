package bench

import (
	"fmt"
	"testing"
	"time"

	"leadoff/internal/roster"
	"leadoff/internal/testkit/redistest"
	"leadoff/state/store"
)

// maxReimportCost is how many times the first import of a table a later one may take.
const maxReimportCost = 3

// leagueTable lists 500 made-up teams of 25, whose every player has this steal time.
func leagueTable(seconds float64) []byte {
	table := []byte("team,number,name,steal_time\n")
	for team := range 500 {
		for number := range 25 {
			table = fmt.Appendf(table, "School %d,%d,Player %d-%d,%g\n", team, number, team, number, seconds)
		}
	}
	return table
}

// BenchmarkImport imports a league, then the same table again, and then one that changes every player.
func BenchmarkImport(b *testing.B) {
	for name, open := range map[string]func(*testing.B) store.Store{
		"disk": func(b *testing.B) store.Store { return must(store.OpenDisk(b.TempDir())) },
		"redis": func(b *testing.B) store.Store {
			return must(store.OpenRedis(b.Context(), redistest.Start(b).URL(), nil))
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				var first, same, changed []float64
				for range *rounds {
					logs := open(b)
					first = append(first, timeImport(b, logs, 3.5))
					same = append(same, timeImport(b, logs, 3.5))
					changed = append(changed, timeImport(b, logs, 3.6))
					check(logs.Close())
				}
				b.ReportMetric(median(first), "first-s")
				reportRatio(b, "same-ratio", medianRatio(same, first), maxReimportCost)
				reportRatio(b, "changed-ratio", medianRatio(changed, first), maxReimportCost)
			}
		})
	}
}

func timeImport(b *testing.B, logs store.Store, stealTime float64) (seconds float64) {
	upload := roster.Upload{Data: leagueTable(stealTime)}
	began := time.Now()
	imported := must(roster.StoredIn(logs).Import(b.Context(), upload))
	seconds = time.Since(began).Seconds()
	if last := imported.Rosters[499]; len(last.Players) != 25 || last.Players[24].Steal != stealTime {
		b.Fatalf("the last roster is %+v", last)
	}
	return seconds
}
