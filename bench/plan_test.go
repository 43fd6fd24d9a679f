package bench

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/corpus"
)

// cpuTimeOf runs the program, and returns the processor time that it took.
func cpuTimeOf(b *testing.B, binary string, args ...string) float64 {
	b.Helper()
	command := exec.Command(binary, args...)
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("leadoff %v: %v: %.300s", args, err, output)
	}
	return (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
}

// writeRosters writes two made-up college teams of 26 who may all run. No two players are alike, so
// that no matchup is solved for another.
func writeRosters(path string, pitchers int) {
	var table strings.Builder
	table.WriteString("team,level,name,throws,steal_time,delivery_time,pitching_sb,pitching_cs,pop_time\n")
	for _, team := range []string{"Owls", "Hens"} {
		for i := range 26 {
			pitching, catching := ",,", ""
			if i < pitchers {
				pitching = fmt.Sprintf("%.2f,%d,2", 1.2+0.02*float64(i), i)
			}
			if i >= 23 {
				catching = fmt.Sprintf("%.2f", 2+0.01*float64(i))
			}
			fmt.Fprintf(&table, "%s,college,Player %d,%c,%.2f,%s,%s\n", team, i, "RRL"[i%3], 3.1+0.03*float64(i), pitching, catching)
		}
	}
	check(os.WriteFile(path, []byte(table.String()), 0o600))
}

// BenchmarkPlan sets the processor time of a whole plan beside that of one piece of advice, which is
// mostly loading the model.
func BenchmarkPlan(b *testing.B) {
	const rounds = 5
	binary := build(b)
	fromRosters := func(pitchers int) []string {
		path := filepath.Join(b.TempDir(), "teams.csv")
		writeRosters(path, pitchers)
		return []string{"--rosters", path, "--team", "Owls", "--against", "Hens"}
	}
	for _, c := range []struct {
		name  string
		flags []string
	}{
		{"major-league", []string{corpus.Game(b, "778446"), "--team", "TOR"}},
		{"13-of-26-pitch", fromRosters(13)},
		{"all-26-pitch", fromRosters(26)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var plans, baselines []float64
				for range rounds {
					plans = append(plans, cpuTimeOf(b, binary, append([]string{"plan"}, c.flags...)...))
					baselines = append(baselines, cpuTimeOf(b, binary, "advise"))
				}
				b.ReportMetric(median(plans), "cpu-s")
				reportRatio(b, "plan/advise", medianRatio(plans, baselines), 8)
			}
		})
	}
}
