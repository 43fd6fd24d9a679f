package bench

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"leadoff/feed/dataset"
	"leadoff/internal/testkit/corpus"
	"leadoff/policy"
	"leadoff/policy/fit"
	"leadoff/state"
)

// timed runs the program, and returns what it printed, how long it took, and its peak memory.
func timed(b *testing.B, binary string, args ...string) (stdout string, seconds, megabytes float64) {
	b.Helper()
	var out, errs bytes.Buffer
	command := exec.Command(binary, args...)
	command.Stdout = &out
	command.Stderr = &errs
	start := time.Now()
	if err := command.Run(); err != nil {
		b.Fatalf("leadoff %v: %v: %s", args, err, &errs)
	}
	peak := float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "linux" {
		// Linux counts it in KiB, and macOS in bytes.
		peak *= 1024
	}
	return out.String(), time.Since(start).Seconds(), peak / 1e6
}

// writeSeasonRows writes a batch row for each of a season's plays with a lead to choose, and returns their number.
func writeSeasonRows(path string, files ...string) (rows int) {
	var table bytes.Buffer
	table.WriteString("runner,pitcher,catcher,batter,outs,balls,strikes,disengagements,inning,half,score_diff\n")
	addGame := func(game *state.Game) error {
		for _, play := range game.Plays {
			if s := play.Before; fit.IsPlay(&play) && policy.SpotOf(s).Decides() {
				rows++
				fmt.Fprintf(&table, "%d,%d,%d,%d,%d,%d,%d,%d,%d,%s,%d\n", s.First.ID, s.Pitcher.ID, s.Catcher.ID, s.Batter.ID,
					s.Outs, s.Balls, s.Strikes, s.Disengagements, s.Inning, s.Half, s.ScoreDiff())
			}
		}
		return nil
	}
	check(must(dataset.Open(files)).Games(addGame, func() {}))
	check(os.WriteFile(path, table.Bytes(), 0o600))
	return rows
}

// BenchmarkBatch sets advising on a season beside merely exporting its plays.
func BenchmarkBatch(b *testing.B) {
	season := corpus.Path(b, "retrosheet/2025eve.zip")
	binary := build(b)
	table := filepath.Join(b.TempDir(), "rows.csv")
	rows := writeSeasonRows(table, season, corpus.Path(b, "ids"))
	for b.Loop() {
		advised, seconds, megabytes := timed(b, binary, "advise", "--batch", table)
		_, baseline, _ := timed(b, binary, "plays", season, "--out", filepath.Join(b.TempDir(), "plays.csv"))
		b.ReportMetric(float64(rows), "rows")
		b.ReportMetric(seconds, "s")
		b.ReportMetric(megabytes, "MB")
		reportRatio(b, "batch/plays", seconds/baseline, 10)
		if strings.Count(advised, "\n") != rows+1 || megabytes > 500 {
			b.Error("want every row, in under 500 MB")
		}
	}
}

// writeDay writes the games of one date in a season's archive as one event file.
func writeDay(path, archive, date string) {
	var day strings.Builder
	files := must(zip.OpenReader(archive))
	defer files.Close()
	for _, member := range files.File {
		text := string(must(io.ReadAll(must(member.Open()))))
		for _, game := range strings.Split("\n"+text, "\nid,")[1:] {
			if strings.Contains(game, "info,date,"+date) {
				day.WriteString("id," + game + "\n")
			}
		}
	}
	check(os.WriteFile(path, []byte(day.String()), 0o600))
}

// BenchmarkUpdateAgainstRefit adds a day of 2025 to the three seasons before it, both ways.
func BenchmarkUpdateAgainstRefit(b *testing.B) {
	ids := corpus.Path(b, "ids")
	old := append(corpus.Glob(b, "retrosheet/202[234]eve.zip"), ids, corpus.Path(b, "savant"), corpus.Path(b, "running"))
	binary := build(b)
	dir := b.TempDir()
	model := filepath.Join(dir, "model.json.gz")
	out := filepath.Join(dir, "out.json.gz")
	day := filepath.Join(dir, "day.EVN")
	writeDay(day, corpus.Path(b, "retrosheet/2025eve.zip"), "2025/03/29")
	timed(b, binary, append([]string{"fit", "--out", model}, old...)...)

	for b.Loop() {
		said, update, _ := timed(b, binary, "update", model, day, ids, "--out", out)
		_, refit, _ := timed(b, binary, append([]string{"fit", "--out", out, day}, old...)...)
		b.ReportMetric(update, "s-update")
		b.ReportMetric(refit, "s-refit")
		b.ReportMetric(refit/update, "times-faster")
		if !strings.Contains(said, "Games added: 15.") || refit < 10*update {
			b.Errorf("want 15 games, at least ten times faster than a refit: %s", said)
		}
	}
}
