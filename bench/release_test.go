package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// clearRegression is how many times its baseline a time may be before a benchmark fails.
// On a shared machine, two runs of one program can differ by a fifth.
const clearRegression = 1.3

// reportRatio reports a figure as a ratio to its baseline, and fails above a limit.
func reportRatio(b *testing.B, name string, ratio, limit float64) {
	b.Helper()
	b.ReportMetric(ratio, name)
	if ratio > limit {
		b.Errorf("%s is %.2f, above the limit of %.2f", name, ratio, limit)
	}
}

// medianRatio compares figures from the same round, since the machine's speed drifts.
func medianRatio(ours, baseline []float64) float64 {
	ratios := make([]float64, len(ours))
	for round := range ours {
		ratios[round] = ours[round] / baseline[round]
	}
	return median(ratios)
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// build returns the path of the program, freshly built.
func build(b *testing.B) string {
	return compile(b, "..", "build", "./cmd/leadoff")
}

// compile runs go build or go test -c in a folder, and returns the binary's path.
func compile(b *testing.B, dir, verb string, args ...string) string {
	b.Helper()
	binary := filepath.Join(b.TempDir(), "binary")
	command := exec.Command("go", append([]string{verb, "-o", binary}, args...)...)
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%s in %s: %v\n%s", command, dir, err, output)
	}
	return binary
}

// latestRelease returns a folder with the source of the last commit in .ci/releases.
func latestRelease(b *testing.B) string {
	releases := strings.Fields(string(must(os.ReadFile("../.ci/releases"))))
	dir := b.TempDir()
	archive := filepath.Join(b.TempDir(), "release.tar")
	must(exec.Command("git", "-C", "..", "archive", "--output", archive, releases[len(releases)-1]).Output())
	must(exec.Command("tar", "-xf", archive, "-C", dir).Output())
	return dir
}
