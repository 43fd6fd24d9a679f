//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"leadoff/internal/testkit/redistest"
)

// testdata/outputs-v1 holds an output in format version 1, with no field at its default. It never changes.
func TestVersion1OutputOpensWhole(t *testing.T) {
	t.Parallel()
	stored := readText(t, testdataPath(t, "outputs-v1", "_truck.json"))
	dir := t.TempDir()
	check(t, os.Mkdir(filepath.Join(dir, "outputs"), 0o700))
	check(t, os.WriteFile(filepath.Join(dir, "outputs", "_truck.json"), []byte(stored), 0o600))
	redis := redistest.Start(t)
	redis.Do("HSET", "leadoff:documents:outputs", "truck", stored)

	for flag, place := range map[string]string{"--data-dir": dir, "--redis": redis.URL()} {
		s := startServer(t, "score", "--model", "paper", flag, place)
		if place := firstDifference(decode[any](t, s.get("/v1/outputs/truck")), decode[any](t, stored)); place != "" {
			t.Errorf("with %s, the output differs at %s", flag, place)
		}
	}
}

// testdata/season-v1 holds the report on both games of testdata/v1, by the paper's model. It never changes.
func TestVersion1ReportOnManyGamesStillSaysAllThatItDid(t *testing.T) {
	t.Parallel()
	frozen := linesByType(t, readText(t, testdataPath(t, "season-v1", "season.jsonl")))
	onFrozenStores(t, func(t *testing.T, storeFlags ...string) {
		got := linesByType(t, output(t, append([]string{"report", "--model", "paper", "--format", "jsonl"}, storeFlags...)...))
		for lineType, want := range frozen {
			if place := firstDifference(got[lineType], want); place != "" {
				t.Errorf("the report differs at %s%s", lineType, place)
			}
		}
	})
}
