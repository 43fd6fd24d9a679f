//go:build unix

package main

import (
	"os"
	"path/filepath"
	"testing"

	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
)

// testdata/outputs-v1 holds an output in format version 1, with no field at its default. It never changes.
func TestVersion1OutputLoadsWithoutLoss(t *testing.T) {
	t.Parallel()
	stored := frozen.Text(t, "outputs-v1", "_truck.json")
	dir := t.TempDir()
	must.Succeed(t, os.Mkdir(filepath.Join(dir, "outputs"), 0o700))
	must.Succeed(t, os.WriteFile(filepath.Join(dir, "outputs", "_truck.json"), []byte(stored), 0o600))
	redis := redistest.Start(t)
	redis.Do("HSET", "leadoff:documents:outputs", "truck", stored)

	for flag, location := range map[string]string{"--data-dir": dir, "--redis": redis.URL()} {
		s := program.Start(t, "score", "--model", "paper", flag, location)
		if place := firstDifference(must.Decode[any](t, s.Get("/v1/outputs/truck")), must.Decode[any](t, stored)); place != "" {
			t.Errorf("with %s, the output differs at %s", flag, place)
		}
	}
}

// testdata/season-v1 holds the report on both games of testdata/v1, by the paper's model. It never changes.
func TestVersion1ReportOnManyGamesKeepsEveryField(t *testing.T) {
	t.Parallel()
	frozenLines := linesByType(t, frozen.Text(t, "season-v1", "season.jsonl"))
	frozen.OnEachStore(t, func(t *testing.T, storeFlags ...string) {
		got := linesByType(t, program.Output(t, append([]string{"report", "--model", "paper", "--format", "jsonl"}, storeFlags...)...))
		for lineType, want := range frozenLines {
			if place := firstDifference(got[lineType], want); place != "" {
				t.Errorf("the report differs at %s%s", lineType, place)
			}
		}
	})
}
