package policy

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"leadoff/policy/internal/batting"
)

func TestModelFiles(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "model.json")
	err := load(t, "paper").Save(path)
	if again := load(t, path); err != nil || again.ID() != load(t, "paper").ID() || !reflect.DeepEqual(again.Parameters, load(t, "paper").Parameters) {
		t.Fatalf("saving changed the model: %v", err)
	}
	saved, _ := os.ReadFile(path)
	swap := func(old, changed string) string { return strings.Replace(string(saved), old, changed, 1) }
	for want, text := range map[string]string{
		"truncated or not JSON": string(saved[:1000]),
		"not a Leadoff model":   `{"gamePk":1}`,
		"version 6":             swap(`"version":1`, `"version":6`),
		"season of player 7":    swap(`"plays"`, `"season_lines":[{"player":7,"role":3}],"plays"`),
		"double steals":         swap(`"plays"`, `"double_steals":{"attempts":1,"trailing_caught":2},"plays"`),
		"no players":            swap(`"version":1`, `"version":2`),
		"add up to":             swap(`"p":0.`, `"p":5.`),
		"impossible transition": swap(`"to":{"bases":0`, `"to":{"bases":9`),
		"no transitions":        swap(`"outcome":"GI"`, `"outcome":"NG"`),
		"out of range":          swap(`"lead":0.22`, `"lead":2200`), `unknown term "wind"`: swap(`"lead":0.22`, `"terms":{"wind":1}`),
		"last date":        swap(`"plays"`, `"last_date":"soon","plays"`),
		"0 sets of errors": swap(`"plays"`, `"last_date":"2025-01-01","memory":{},"plays"`),
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(path); err == nil || !strings.HasPrefix(err.Error(), path) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDamagedHitters(t *testing.T) {
	t.Parallel()
	for want, damage := range map[string]func(*Parameters){
		"the league's batting": func(p *Parameters) { p.League = &batting.League{} },
		"plate appearances of player 7": func(p *Parameters) {
			p.Players = []Player{{ID: 7, Batting: batting.Tally{-1}}}
		},
		"is inconsistent with its plate appearance": func(p *Parameters) {
			backward := Transition{Change: Change{To: Spot{Balls: 1}, Result: batting.Ball}, P: 1}
			p.Cells = []Cell{{From: Spot{Balls: 2}, Outcome: Other, Transitions: []Transition{backward}}}
		},
	} {
		parameters := load(t, "default").Parameters
		damage(&parameters)
		if _, err := New(parameters); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
