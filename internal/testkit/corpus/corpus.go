// Package corpus finds the real data that tests read in place. The data may
// not be redistributed, so it is never part of the repository.
package corpus

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Glob returns the corpus files that match a slash-separated pattern. Without
// them it skips the test, or fails it when CI=true.
//
// The corpus is $LEADOFF_CORPUS, or ../shared/data beside the repository.
func Glob(tb testing.TB, pattern string) []string {
	tb.Helper()
	root := os.Getenv("LEADOFF_CORPUS")
	if root == "" {
		_, here, _, _ := runtime.Caller(0)
		root = filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", "data")
	}
	paths, err := filepath.Glob(filepath.Join(root, filepath.FromSlash(pattern)))
	if err != nil {
		tb.Fatal(err)
	}
	if len(paths) == 0 {
		if os.Getenv("CI") == "true" {
			tb.Fatalf("the corpus at %s lacks %s", root, pattern)
		}
		tb.Skipf("the corpus at %s lacks %s", root, pattern)
	}
	return paths
}

// Path returns one corpus file or folder, and skips or fails as Glob does.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	return Glob(tb, name)[0]
}

// Game returns the path of the finished game with the given gamePk.
func Game(tb testing.TB, pk string) string {
	tb.Helper()
	return Path(tb, "statsapi/finals/"+pk+".json.gz")
}
