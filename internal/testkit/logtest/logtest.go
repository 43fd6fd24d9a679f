// Package logtest has helpers for tests that read and write game logs.
package logtest

import (
	"fmt"
	"iter"
	"strings"
	"testing"

	"leadoff/feed/statsapi"
	"leadoff/internal/modelfile"
	"leadoff/policy"
	"leadoff/state"
	"leadoff/state/store"
)

// Models returns a set of models that always gives the shipped player model.
func Models(tb testing.TB) *modelfile.Models {
	tb.Helper()
	return modelfile.Fixed(Model(tb))
}

// Model returns the shipped player model.
func Model(tb testing.TB) *policy.Model {
	tb.Helper()
	model, err := policy.Load("default")
	if err != nil {
		tb.Fatal(err)
	}
	return model
}

// Disk returns the store in a folder, which is closed when the test ends.
func Disk(tb testing.TB, dir string) store.Store {
	tb.Helper()
	logs, err := store.OpenDisk(dir)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { logs.Close() })
	return logs
}

// Parse returns the game in a Stats API document.
func Parse(tb testing.TB, document []byte) *state.Game {
	tb.Helper()
	game, err := statsapi.Parse(document, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return game
}

// Frames yields the game in each of a series of Stats API documents.
func Frames(documents ...[]byte) iter.Seq2[*state.Game, error] {
	return func(yield func(*state.Game, error) bool) {
		for _, document := range documents {
			if !yield(statsapi.Parse(document, 0)) {
				return
			}
		}
	}
}

// Summary summarises an update in a few words. "1-- o0 0-0 d1 lead disengagement" has a
// runner on first, no outs, a 0-0 count, one disengagement, a lead and an alert.
func Summary(u store.Update) string {
	words := []string{string(u.NoAdvice)}
	if s := u.Situation; s != nil {
		words[0] = fmt.Sprintf("%s o%d %d-%d d%d", s.Bases(), s.Outs, s.Balls, s.Strikes, s.Disengagements)
	}
	if u.Status != state.Live {
		words = append(words, string(u.Status))
	}
	if u.Advice != nil {
		words = append(words, "lead")
	}
	for _, alert := range u.Alerts {
		words = append(words, string(alert.Kind))
	}
	if u.Retracts != nil {
		words = append(words, fmt.Sprint("retracts", u.Retracts))
	}
	return strings.Join(words, " ")
}
