package roster

import (
	"io"

	"leadoff/internal/base/safecsv"
)

// MaxExportBytes is more than the largest export: a full store of full rosters, whose every name is as long as allowed.
const MaxExportBytes = maxRosters * maxPlayers * 1024

// WriteCSV writes rosters in the form that Import reads. A team with no players gets one row
// with only its name and label.
func WriteCSV(w io.Writer, rosters []*Roster) error {
	table := safecsv.NewWriter(w, "team", "label", "order", "number", "name", "position", "bats", "throws",
		"steal_time", "delivery_time", "pop_time", "usual_lead_ft", "plays_like", "leadoff_id")
	for _, r := range rosters {
		players := r.Players
		if len(players) == 0 {
			players = []Player{{}}
		}
		for _, p := range players {
			err := table.Write(r.Name, r.Label, ifKnown(p.Order), p.Number, p.Name, p.Position, p.Bats, p.Throws,
				ifKnown(p.Steal), ifKnown(p.Delivery), ifKnown(p.Pop), ifKnown(p.UsualLead), p.PlaysLike, p.ID)
			if err != nil {
				return err
			}
		}
	}
	return table.Flush()
}

// ifKnown returns nil, which is an empty cell, for zero.
func ifKnown[T int | float64](number T) any {
	if number == 0 {
		return nil
	}
	return number
}
