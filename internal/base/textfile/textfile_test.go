package textfile

import (
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailedReplaceLeavesTheOldFile(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("disk full")
	path := filepath.Join(dir, "model")
	for _, c := range []struct {
		text string
		err  error
	}{{"old", nil}, {"ne", failure}} {
		err := Replace(path, func(w io.Writer) error { _, _ = io.WriteString(w, c.text); return c.err })
		text, _ := os.ReadFile(path)
		if files, _ := os.ReadDir(dir); !errors.Is(err, c.err) || string(text) != "old" || len(files) != 1 {
			t.Errorf("got %v, with %q in %d files", err, text, len(files))
		}
	}
}

func TestEndlessInputIsRefused(t *testing.T) {
	if _, err := ReadAll(rand.NewChaCha8([32]byte{}), 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("got %v", err)
	}
}
