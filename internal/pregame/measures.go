package pregame

import (
	"fmt"
	"strconv"

	"leadoff/internal/base/words"
	"leadoff/policy"
)

// measure is one way to rank the players in a role.
type measure struct {
	name string
	role policy.Role
	// value is higher for a record that stands further out.
	value func(*policy.SeasonLine) float64
	// superlative describes the first in rank.
	superlative string
	// workload is how much a player played. A regular has at least half of the most that anyone has.
	workload func(*policy.SeasonLine) int
	// regulars is set if only they are ranked, as they must be for a rate or a low total. It names
	// them, with %d for the least workload.
	regulars string
	tell     func(name string, line *policy.SeasonLine) wording
}

// wording is a record in words: as a clause, and as a graphic's two parts.
type wording struct {
	clause string
	figure string
	record string
}

var measures = []measure{
	{
		name: "Steals", role: policy.Runner, superlative: "most",
		value: stolen, workload: games, tell: tellSteals,
	},
	{
		name: "Steals allowed", role: policy.Pitcher, superlative: "most",
		value: stolen, workload: starts, tell: tellStealsAllowed,
	},
	{
		name: "Steals allowed", role: policy.Pitcher, superlative: "fewest per game", regulars: "pitchers with %d or more starts",
		value: reversed(stolenPerGame), workload: starts, tell: tellFewStealsAllowed,
	},
	{
		name: "Pickoffs", role: policy.Pitcher, superlative: "most",
		value: pickoffs, workload: starts, tell: tellPickoffs,
	},
	{
		name: "Caught stealing", role: policy.Catcher, superlative: "highest", regulars: "catchers with %d or more games",
		value: caughtShare, workload: games, tell: tellCaught,
	},
	{
		name: "Caught stealing", role: policy.Catcher, superlative: "lowest", regulars: "catchers with %d or more games",
		value: reversed(caughtShare), workload: games, tell: tellCaught,
	},
}

func games(line *policy.SeasonLine) int  { return line.Games }
func starts(line *policy.SeasonLine) int { return line.Starts }

func stolen(line *policy.SeasonLine) float64   { return float64(line.Stolen) }
func pickoffs(line *policy.SeasonLine) float64 { return float64(line.PickedOff) }

func stolenPerGame(line *policy.SeasonLine) float64 {
	return float64(line.Stolen) / float64(max(line.Games, 1))
}

func caughtShare(line *policy.SeasonLine) float64 {
	return float64(line.Caught) / float64(max(line.Outcomes.Attempts(), 1))
}

func reversed(value func(*policy.SeasonLine) float64) func(*policy.SeasonLine) float64 {
	return func(line *policy.SeasonLine) float64 { return -value(line) }
}

func tellSteals(name string, line *policy.SeasonLine) wording {
	return wording{
		clause: fmt.Sprintf("%s stole %s in %s", name, words.Count(line.Stolen, "base"), words.Tries(line.Outcomes.Attempts())),
		figure: strconv.Itoa(line.Stolen),
		record: fmt.Sprintf("%d for %d", line.Stolen, line.Outcomes.Attempts()),
	}
}

func tellStealsAllowed(name string, line *policy.SeasonLine) wording {
	return wording{
		clause: fmt.Sprintf("%s allowed %s in %s", name, words.Count(line.Stolen, "steal"), words.Tries(line.Outcomes.Attempts())),
		figure: strconv.Itoa(line.Stolen),
		record: fmt.Sprintf("Runners were %d for %d", line.Stolen, line.Outcomes.Attempts()),
	}
}

func tellFewStealsAllowed(name string, line *policy.SeasonLine) wording {
	record := fmt.Sprintf("%s in %s", words.Count(line.Stolen, "steal"), words.Count(line.Games, "game"))
	return wording{clause: name + " allowed " + record, figure: strconv.Itoa(line.Stolen), record: record}
}

func tellPickoffs(name string, line *policy.SeasonLine) wording {
	return wording{
		clause: fmt.Sprintf("%s picked off %s", name, words.Count(line.PickedOff, "runner")),
		figure: strconv.Itoa(line.PickedOff),
		record: fmt.Sprintf("%d in %s", line.PickedOff, words.Count(line.Games, "game")),
	}
}

// tellCaught does not say that the catcher threw them out, since his line has the pitchers' pickoffs of runners who were going.
func tellCaught(name string, line *policy.SeasonLine) wording {
	share := words.Percent(0, caughtShare(line))
	record := fmt.Sprintf("%d of %d runners", line.Caught, line.Outcomes.Attempts())
	return wording{
		clause: fmt.Sprintf("With %s catching, %s (%s) were caught stealing", name, record, share),
		figure: share,
		record: record,
	}
}
