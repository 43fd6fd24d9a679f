package policy

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"leadoff/state"
)

// ErrUnknownPlayer means that no name in the model matches.
var ErrUnknownPlayer = errors.New("is not a player the model knows")

const maxNameLength = 100

var percentileName = regexp.MustCompile(`^[pP]([1-9]\d?)$`)

// Find returns the player meant by an MLB id, a name, part of a name that only
// one player has, or a percentile such as "p90". Case and accents do not
// matter. An empty query is the average player. An id need not be known.
func (m *Model) Find(query string, role Role) (state.Player, error) {
	query = strings.TrimSpace(query)
	if query == "" || strings.EqualFold(query, "average") {
		return Average(role), nil
	}
	if len(query) > maxNameLength {
		return state.Player{}, fmt.Errorf("the %s's name is longer than %d bytes", role, maxNameLength)
	}
	if match := percentileName.FindStringSubmatch(query); match != nil {
		percentile, _ := strconv.Atoi(match[1])
		return state.Player{ID: -percentile, Name: fmt.Sprintf("p%d %s", percentile, role)}, nil
	}
	// An id below averageID is that of a Retrosheet player who has no MLB id.
	if id, err := strconv.Atoi(query); err == nil && (id > 0 || id < averageID) {
		if i := slices.IndexFunc(m.Players, func(p Player) bool { return p.ID == id }); i >= 0 {
			return state.Player{ID: id, Name: m.Players[i].Name}, nil
		}
		return state.Player{ID: id, Name: "Player " + query}, nil
	}
	return m.findByName(query, role)
}

func (m *Model) findByName(query string, role Role) (state.Player, error) {
	const (
		maxSuggestions = 3
		maxMatches     = 8
	)
	unknown := fmt.Errorf("%s %q %w", role, query, ErrUnknownPlayer)
	if len(m.Players) == 0 {
		return state.Player{}, fmt.Errorf("%w: this one has only average and percentile players", unknown)
	}
	switch found := m.playersNamed(nameWords(query), role); len(found) {
	case 0:
		nearest := formatPlayers(m.nearest(query, role, maxSuggestions), role, maxSuggestions)
		return state.Player{}, fmt.Errorf("%w; did you mean %s? A newcomer can be given by MLB id", unknown, nearest)
	case 1:
		return state.Player{ID: found[0].ID, Name: found[0].Name}, nil
	default:
		return state.Player{}, fmt.Errorf("%s %q is ambiguous; give the id of %s", role, query, formatPlayers(found, role, maxMatches))
	}
}

// playersNamed returns the players whose names contain every word of the query. It prefers full
// matches to partial ones, then players who have played the role.
func (m *Model) playersNamed(query []string, role Role) []Player {
	var ranked [3][]Player
	for _, p := range m.Players {
		words := nameWords(p.Name)
		if len(query) == 0 || slices.ContainsFunc(query, func(word string) bool { return !slices.Contains(words, word) }) {
			continue
		}
		whole := len(words) == len(query)
		played := p.plays(role) >= 0
		switch {
		case whole && played:
			ranked[0] = append(ranked[0], p)
		case whole:
			ranked[1] = append(ranked[1], p)
		case played:
			ranked[2] = append(ranked[2], p)
		}
	}
	for _, players := range ranked {
		if len(players) > 0 {
			slices.SortStableFunc(players, func(a, b Player) int { return b.plays(role) - a.plays(role) })
			return players
		}
	}
	return nil
}

// nearest returns up to limit players whose names are closest to the query by edit distance.
func (m *Model) nearest(query string, role Role, limit int) []Player {
	want := strings.Join(nameWords(query), " ")
	distance := make(map[int]int, len(m.Players))
	for _, p := range m.Players {
		words := nameWords(p.Name)
		distance[p.ID] = levenshtein.ComputeDistance(want, strings.Join(words, " "))
		if len(words) > 1 {
			distance[p.ID] = min(distance[p.ID], levenshtein.ComputeDistance(want, strings.Join(words[1:], " ")))
		}
		if p.plays(role) < 0 {
			distance[p.ID] += 3
		}
	}
	return slices.SortedStableFunc(slices.Values(m.Players), func(a, b Player) int {
		return cmp.Or(distance[a.ID]-distance[b.ID], b.plays(role)-a.plays(role))
	})[:min(limit, len(m.Players))]
}

// plays returns a player's number of plays in a role: 0 if he has only a measurement, and -1 if the
// model knows nothing of him in that role.
func (p *Player) plays(role Role) int {
	switch p.evidence(role) {
	case state.OwnRecord:
		return p.Records[role].Plays
	case state.LeagueOnly:
		return -1
	default:
		return 0
	}
}

// formatPlayers lists up to limit players for an error message, with ids and play counts to tell
// namesakes apart.
func formatPlayers(players []Player, role Role, limit int) string {
	var names []string
	for _, p := range players[:min(limit, len(players))] {
		names = append(names, fmt.Sprintf("%s (%d; %d plays)", p.Name, p.ID, max(p.plays(role), 0)))
	}
	if len(players) > limit {
		names = append(names, fmt.Sprintf("one of %d more", len(players)-limit))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return names[0]
}

// nameWords splits a name into words, dropping what sources disagree on: case, accents, full stops
// and suffixes.
func nameWords(name string) []string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Mn, r), strings.ContainsRune(".'’", r):
			return -1
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		default:
			return ' '
		}
	}, norm.NFD.String(name))
	var words []string
	initials := false
	for _, word := range strings.Fields(plain) {
		switch {
		case len(words) > 0 && slices.Contains([]string{"jr", "sr", "ii", "iii", "iv"}, word):
		case initials && len(word) == 1: // "J. T." is "JT"
			words[len(words)-1] += word
		default:
			words = append(words, word)
		}
		initials = len(word) == 1
	}
	return words
}
