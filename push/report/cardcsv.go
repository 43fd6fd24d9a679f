package report

import (
	"io"
	"slices"

	"leadoff/internal/base/safecsv"
)

var ladderColumns = []any{"lead_0_ft", "lead_1_ft", "lead_2_ft"}

// writeCSV has every player, since it has no page to fit.
func (m *matchups) writeCSV(w io.Writer) error {
	out := safecsv.NewWriter(w, slices.Concat(
		[]any{"game", "date", "source", "team"},
		[]any{"runner", "runner_id", "pitcher", "pitcher_id", "throws", "catcher"},
		ladderColumns,
		stealColumns,
		[]any{"runner_basis", "pitcher_basis", "model"},
	)...)
	us, _ := m.game.Sides(m.half)
	for _, pitcher := range m.fielding.Pitchers {
		for _, runner := range m.batting.Runners {
			counsel := m.advise(runner, pitcher)
			ladder := emptyCells(ladderColumns)
			for i, lead := range counsel.Advice.Ladder {
				ladder[i] = lead
			}
			err := out.Write(slices.Concat(
				[]any{m.game.ID, m.game.Date, m.game.Source, us.Abbreviation},
				[]any{runner.Name, idCell(runner), pitcher.Name, idCell(pitcher), m.hand(pitcher), m.catcher.Name},
				ladder,
				stealCells(counsel.StealCall),
				[]any{counsel.Advice.Basis.Runner, counsel.Advice.Basis.Pitcher, m.model.ID()},
			)...)
			if err != nil {
				return err
			}
		}
	}
	return out.Flush()
}
