// Package must has small test helpers that stop the test at an error.
package must

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Succeed stops the test if err is not nil.
func Succeed(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Decode returns the value that a JSON text holds.
func Decode[T any](tb testing.TB, text string) (value T) {
	tb.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		tb.Fatalf("decode %.200q: %v", text, err)
	}
	return value
}

// ParseCSV returns the rows of a CSV text.
func ParseCSV(tb testing.TB, text string) [][]string {
	tb.Helper()
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	Succeed(tb, err)
	return rows
}

// ReadFile returns a file's content.
func ReadFile(tb testing.TB, path string) string {
	tb.Helper()
	text, err := os.ReadFile(path)
	Succeed(tb, err)
	return string(text)
}

// TempFile writes a file in a new temporary folder, and returns its path.
func TempFile(tb testing.TB, name string, content []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	Succeed(tb, os.WriteFile(path, content, 0o600))
	return path
}
