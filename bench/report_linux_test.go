package bench

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"leadoff/feed/recording"
	"leadoff/internal/base/clubs"
	"leadoff/internal/journal"
	"leadoff/internal/modelfile"
	"leadoff/internal/testkit/corpus"
	"leadoff/policy"
	"leadoff/state/store"
)

const (
	seasonGames = 2430
	gamesADay   = 15
)

// storeSeason fills a folder with the 110 real logs over and over, as a season of 30 clubs who play every day.
func storeSeason(b *testing.B) string {
	b.Helper()
	dir := b.TempDir()
	models := must(modelfile.Open("default"))
	recordings := must(recording.Open(corpus.Glob(b, "statsapi/finals/*"), 0))
	teams := clubs.Abbreviations()
	for i, r := range recordings {
		log := must(journal.New(models, policy.Auto).Replay(r.Frames))
		for game := i; game < seasonGames; game += len(recordings) {
			var text bytes.Buffer
			for _, entry := range log {
				entry.Game = strconv.Itoa(game)
				entry.Info.Date = time.Date(2025, time.April, 1+game/gamesADay, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
				entry.Info.Away.Abbreviation = teams[game%gamesADay]
				entry.Info.Home.Abbreviation = teams[game%gamesADay+gamesADay]
				text.Write(must(store.NewEntry(entry.Update)).JSON)
				text.WriteByte('\n')
			}
			check(os.WriteFile(filepath.Join(dir, fmt.Sprint(game, ".jsonl")), text.Bytes(), 0o600))
		}
	}
	return dir
}

// cost is that of one run of the program.
type cost struct {
	seconds float64
	peakMB  float64
	readMB  float64
}

var (
	peakLine = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
	readLine = regexp.MustCompile(`rchar: (\d+)`)
)

// costOf asks the kernel while the program waits to print its page. The peak in its
// exit status would not do, since that counts the memory of this process too.
func costOf(binary string, args ...string) cost {
	command := exec.Command(binary, args...)
	page := must(command.StdoutPipe())
	began := time.Now()
	check(command.Start())
	must(page.Read(make([]byte, 1)))

	figure := func(file string, line *regexp.Regexp) float64 {
		text := must(os.ReadFile(fmt.Sprintf("/proc/%d/%s", command.Process.Pid, file)))
		return must(strconv.ParseFloat(string(line.FindSubmatch(text)[1]), 64))
	}
	c := cost{peakMB: figure("status", peakLine) * 1024 / 1e6, readMB: figure("io", readLine) / 1e6}
	must(io.Copy(io.Discard, page))
	check(command.Wait())
	c.seconds = time.Since(began).Seconds()
	return c
}

// BenchmarkSeasonReport writes the page for a tenth of a stored season, for all of it, and for one club's month.
func BenchmarkSeasonReport(b *testing.B) {
	const (
		maxMB = 500
		// A club's month is 1.2% of the games. The rest of this allows for the end of each other log.
		maxReadForAMonth = 0.03
	)
	binary := build(b)
	dir := storeSeason(b)
	for b.Loop() {
		tenth := costOf(binary, "report", "--data-dir", dir, "--to", "2025-04-16")
		whole := costOf(binary, "report", "--data-dir", dir)
		month := costOf(binary, "report", "--data-dir", dir, "--team", "NYY", "--from", "2025-06-01", "--to", "2025-06-30")
		b.Logf("a tenth: %+v\nthe whole: %+v\na club's month: %+v", tenth, whole, month)

		growth := (whole.seconds / seasonGames) / (tenth.seconds / (16 * gamesADay))
		b.ReportMetric(growth, "ratio-s/game")
		b.ReportMetric(whole.peakMB, "peak-MB")
		b.ReportMetric(month.readMB/whole.readMB, "month-share-read")
		if growth > 1.25 || whole.peakMB > maxMB || month.readMB > maxReadForAMonth*whole.readMB {
			b.Error("want time in proportion to the games, under 500 MB, and a month that leaves the rest unread")
		}
	}
}
