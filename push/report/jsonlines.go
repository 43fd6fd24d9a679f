package report

import (
	"encoding/json"
	"io"

	"leadoff/state"
)

const jsonLinesVersion = 1

type gameLine struct {
	Type        string       `json:"type"`
	Version     int          `json:"version"`
	Game        string       `json:"game"`
	Status      state.Status `json:"status"`
	Info        state.Info   `json:"info"`
	Score       state.Score  `json:"score"`
	Model       string       `json:"model"`
	Corrections int          `json:"corrections"`
	Totals      totals       `json:"totals"`
}

type alertLine struct {
	Type string `json:"type"`
	alert
}

type attemptLine struct {
	Type string `json:"type"`
	attempt
}

type playerLine struct {
	Type string `json:"type"`
	totals
}

// WriteJSONLines writes a line for the game, then one for each alert, steal
// attempt, runner and pitcher. Each has a "type".
func (r *Report) WriteJSONLines(w io.Writer) error {
	lines := []any{gameLine{
		Type:        "game",
		Version:     jsonLinesVersion,
		Game:        r.last.Game,
		Status:      r.last.Status,
		Info:        r.last.Info,
		Score:       r.last.Score,
		Model:       r.last.Model,
		Corrections: r.corrections,
		Totals:      r.total,
	}}
	for _, row := range r.alerts {
		lines = append(lines, alertLine{Type: "alert", alert: row})
	}
	for _, row := range r.attempts {
		lines = append(lines, attemptLine{Type: "attempt", attempt: row})
	}
	for _, row := range r.runners {
		lines = append(lines, playerLine{Type: "runner", totals: row})
	}
	for _, row := range r.pitchers {
		lines = append(lines, playerLine{Type: "pitcher", totals: row})
	}

	out := json.NewEncoder(w)
	for _, line := range lines {
		if err := out.Encode(line); err != nil {
			return err
		}
	}
	return nil
}
