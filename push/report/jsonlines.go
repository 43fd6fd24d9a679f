package report

import (
	"encoding/json"
	"io"
	"slices"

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
	// TeamTotals are those of the runners of a report's one team. Totals include its opponents.
	TeamTotals *totals `json:"team_totals,omitempty"`
	Summary    string  `json:"summary"`
}

type cueLine struct {
	Type string `json:"type"`
	cueRow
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

type leadLine struct {
	Type string `json:"type"`
	measuredLead
}

// WriteJSONLines writes a line for the game, then one for each cue, alert, steal
// attempt, runner, pitcher and measured lead. Each has a "type".
func (r *Report) WriteJSONLines(w io.Writer) error {
	lines := []any{r.gameLine()}
	for _, row := range r.cues {
		lines = append(lines, cueLine{Type: "cue", cueRow: row})
	}
	for _, row := range r.alerts {
		lines = append(lines, alertLine{Type: "alert", alert: row})
	}
	for _, row := range r.rankedAttempts() {
		lines = append(lines, attemptLine{Type: "attempt", attempt: row})
	}
	return writeLines(w, slices.Concat(
		lines,
		playerLines("runner", r.runners),
		playerLines("pitcher", r.pitchers),
		leadLines(r.leads),
	))
}

func (r *Report) gameLine() gameLine {
	return gameLine{
		Type:        "game",
		Version:     jsonLinesVersion,
		Game:        r.last.Game,
		Status:      r.last.Status,
		Info:        r.last.Info,
		Score:       r.last.Score,
		Model:       r.last.Model,
		Corrections: r.corrections,
		Totals:      r.total,
		TeamTotals:  r.teamTotals(),
		Summary:     r.Summary(),
	}
}

func playerLines(role string, rows []totals) []any {
	var lines []any
	for _, row := range rows {
		lines = append(lines, playerLine{Type: role, totals: row})
	}
	return lines
}

func leadLines(rows []measuredLead) []any {
	var lines []any
	for _, row := range rows {
		lines = append(lines, leadLine{Type: "lead", measuredLead: row})
	}
	return lines
}

func writeLines(w io.Writer, lines []any) error {
	out := json.NewEncoder(w)
	for _, line := range lines {
		if err := out.Encode(line); err != nil {
			return err
		}
	}
	return nil
}
