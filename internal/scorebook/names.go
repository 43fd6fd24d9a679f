package scorebook

import (
	"errors"
	"strings"
	"unicode"

	"leadoff/policy"
	"leadoff/state"
)

// shortestID is the fewest characters that are taken for an MLB id rather than a shirt number.
const shortestID = 5

// findPlayer takes a name as typed, unless it is an id, a percentile or a full
// name that the model knows. An amateur called Judge is not the Yankee.
func (b *Scorebook) findPlayer(name, place string) (state.Player, error) {
	amateur := state.Player{Name: name}
	if !mayBeInModel(name) {
		return amateur, nil
	}
	player, err := b.Models.Current().Find(name, roleAt(place))
	if errors.Is(err, policy.ErrUnknownPlayer) {
		return amateur, nil
	}
	return player, err
}

// mayBeInModel rules out a lone surname and a shirt number.
func mayBeInModel(name string) bool {
	hasDigit := strings.ContainsFunc(name, unicode.IsDigit)
	likeFullName := strings.Contains(name, " ")
	likeID := hasDigit && len(name) >= shortestID
	likePercentile := hasDigit && strings.HasPrefix(name, "p")
	return likeFullName || likeID || likePercentile
}

// roleAt takes the batter for a runner, which is what he is advised as.
func roleAt(place string) policy.Role {
	switch place {
	case "pitcher":
		return policy.Pitcher
	case "catcher":
		return policy.Catcher
	default:
		return policy.Runner
	}
}
