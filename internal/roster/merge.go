package roster

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// merged is a roster's players after an import.
type merged struct {
	players []Player
	// added names the players who are new to a stored team, and benched the hitters whom the table left out.
	added   []string
	benched []string
}

// merge returns the stored players, updated from a table. Nothing is lost: a player keeps his id
// and whatever the table has no value for, and one who is not in the table goes to the bench.
func merge(stored []Player, team *listedTeam) merged {
	var m merged
	matches := matchPlayers(stored, team.players)
	isListed := map[int]bool{}
	for i, listed := range team.players {
		p := listed
		switch match, isKnown := matches[i]; {
		case isKnown:
			isListed[match] = true
			p = updated(stored[match], listed, team.hasOrder)
		case len(stored) > 0:
			m.added = append(m.added, cmp.Or(p.Name, p.Number))
		case !team.hasOrder:
			// A new team bats as listed.
			p.Order = i + 1
		}
		m.players = append(m.players, p)
	}

	for i, p := range stored {
		if isListed[i] {
			continue
		}
		if p.Order > 0 {
			m.benched = append(m.benched, cmp.Or(p.Name, p.Number))
		}
		p.Order = 0
		m.players = append(m.players, p)
	}
	return m
}

func updated(p, listed Player, hasOrder bool) Player {
	if hasOrder {
		p.Order = listed.Order
	}
	// Only a row with his id can rename him. Any other may have a short form of his name.
	if listed.ID == p.ID || p.Name == "" {
		p.Name = cmp.Or(listed.Name, p.Name)
	}
	p.Number = cmp.Or(listed.Number, p.Number)
	p.Position = cmp.Or(listed.Position, p.Position)
	p.Bats = cmp.Or(listed.Bats, p.Bats)
	p.Throws = cmp.Or(listed.Throws, p.Throws)
	p.Steal = cmp.Or(listed.Steal, p.Steal)
	p.Delivery = cmp.Or(listed.Delivery, p.Delivery)
	p.Pop = cmp.Or(listed.Pop, p.Pop)
	p.UsualLead = cmp.Or(listed.UsualLead, p.UsualLead)
	p.PlaysLike = cmp.Or(listed.PlaysLike, p.PlaysLike)
	return p
}

// identity is what a player can be recognised by.
type identity struct {
	id     string
	number string
	// name and surname are in the form of nameKey.
	name    string
	surname string
}

func identitiesOf(players []Player) []identity {
	identities := make([]identity, len(players))
	for i, p := range players {
		name := nameKey(p.Name)
		identities[i] = identity{id: p.ID, number: p.Number, name: name, surname: name[strings.LastIndex(name, " ")+1:]}
	}
	return identities
}

// matchRules recognise a stored player in a row, the surest first.
var matchRules = []struct {
	matches func(stored, listed identity) bool
	// mustBeUnique is set where a second candidate would make it a guess.
	mustBeUnique bool
}{
	{matches: func(s, l identity) bool { return s.id == l.id }},
	{matches: func(s, l identity) bool { return s.name == l.name && s.number == l.number }},
	{matches: func(s, l identity) bool {
		return s.name == l.name && s.name != "" && (s.number == "" || l.number == "")
	}},
	// He has a new number.
	{matches: func(s, l identity) bool { return s.name == l.name && s.name != "" }, mustBeUnique: true},
	// One list has his initial or nickname, or no name at all.
	{matches: func(s, l identity) bool {
		return s.number == l.number && s.number != "" && (s.surname == l.surname || s.name == "" || l.name == "")
	}},
}

// matchPlayers maps the index of each listed player who is stored to his index there. Each rule is tried on
// every row before the next, so that a namesake cannot take the place of a surer match further down.
func matchPlayers(storedPlayers, listedPlayers []Player) map[int]int {
	stored := identitiesOf(storedPlayers)
	listed := identitiesOf(listedPlayers)
	matches := map[int]int{}
	isTaken := make([]bool, len(stored))
	for _, rule := range matchRules {
		for row := range listed {
			if _, isMatched := matches[row]; isMatched {
				continue
			}
			var candidates []int
			for i := range stored {
				if !isTaken[i] && rule.matches(stored[i], listed[row]) {
					candidates = append(candidates, i)
				}
			}
			if len(candidates) == 1 || len(candidates) > 1 && !rule.mustBeUnique {
				matches[row] = candidates[0]
				isTaken[candidates[0]] = true
			}
		}
	}
	return matches
}

// nameKey returns a name first name first, in lower case, and without accents or punctuation.
func nameKey(name string) string {
	letters := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		case r == ' ', r == '-':
			return ' '
		default:
			return -1
		}
	}, norm.NFD.String(firstNameFirst(name)))
	return strings.Join(strings.Fields(letters), " ")
}

var nameSuffix = regexp.MustCompile(`(?i)^(jr|sr|ii|iii|iv)\.?$`)

// firstNameFirst turns "Ames, Al" into "Al Ames". It leaves "Al Ames, Jr." as it is.
func firstNameFirst(name string) string {
	last, first, _ := strings.Cut(name, ",")
	first = strings.TrimSpace(first)
	if first == "" || strings.Contains(first, ",") || nameSuffix.MatchString(first) {
		return name
	}
	return first + " " + strings.TrimSpace(last)
}
