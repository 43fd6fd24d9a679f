package pregame

import (
	"fmt"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/policy"
)

// standing is where one record ranks.
type standing struct {
	// ahead counts the records that stand further out, and tied the others that equal it.
	ahead int
	tied  int
	// regulars counts the players with at least minWorkload.
	regulars    int
	minWorkload int
}

// share makes ranks in different roles comparable: 5th of 60 catchers is less than 5th of 300 runners.
func (s standing) share() float64 {
	return float64(s.ahead+1+s.tied/2) / float64(s.regulars)
}

// words returns a phrase such as "tied for 2nd most in the majors".
func (s standing) words(m measure, scope string) string {
	rank := m.superlative
	if s.ahead > 0 {
		rank = words.Ordinal(s.ahead+1) + " " + rank
	}
	if s.tied > 0 {
		rank = "tied for " + rank
	}
	if m.regulars == "" {
		return rank + " " + scope
	}
	return fmt.Sprintf("%s of the %d %s", rank, s.regulars, fmt.Sprintf(m.regulars, s.minWorkload))
}

// candidates returns one for each of the players whom the measure ranks.
func (m measure) candidates(r records, players []starter) []candidate {
	field, unranked := m.field(r.lines)
	var found []candidate
	for _, player := range players {
		if player.role != m.role {
			continue
		}
		line, hasRecord := r.of(player)
		if hasRecord && m.isWorthTelling(line, unranked.minWorkload) {
			found = append(found, candidate{measure: m, player: player, line: line, standing: m.rank(line, field, unranked)})
		}
	}
	return found
}

// field returns the lines that the measure ranks, and a standing with only its regulars counted.
func (m measure) field(lines []*policy.SeasonLine) ([]*policy.SeasonLine, standing) {
	var inRole []*policy.SeasonLine
	most := 0
	for _, line := range lines {
		if line.Role == m.role {
			inRole = append(inRole, line)
			most = max(most, m.workload(line))
		}
	}
	minWorkload := most / 2
	regulars := slices.DeleteFunc(slices.Clone(inRole), func(line *policy.SeasonLine) bool { return m.workload(line) < minWorkload })

	unranked := standing{regulars: len(regulars), minWorkload: minWorkload}
	if m.regulars == "" {
		return inRole, unranked
	}
	return regulars, unranked
}

func (m measure) isWorthTelling(line *policy.SeasonLine, minWorkload int) bool {
	if m.regulars == "" {
		return m.value(line) > 0
	}
	return m.workload(line) >= minWorkload
}

// rank places a line in a field that includes it.
func (m measure) rank(line *policy.SeasonLine, field []*policy.SeasonLine, s standing) standing {
	own := m.value(line)
	for _, other := range field {
		switch value := m.value(other); {
		case value > own:
			s.ahead++
		case value == own:
			s.tied++
		}
	}
	// He is not tied with himself.
	s.tied--
	return s
}
