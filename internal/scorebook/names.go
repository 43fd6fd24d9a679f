package scorebook

import (
	"errors"
	"regexp"
	"strings"

	"leadoff/feed/scorer"
	"leadoff/policy"
	"leadoff/state"
)

// idOrPercentile leaves out a shirt number, which has too few digits for an MLB id.
var idOrPercentile = regexp.MustCompile(`^(?:-?\d{5,}|[pP]\d\d?)$`)

// finder takes a name as typed, unless it is an id or a percentile. Only among
// professionals is a full name looked up too, and even there a lone Judge is not the Yankee.
func (b *Scorebook) finder(amongAmateurs bool) scorer.Finder {
	return func(name, place string) (state.Player, error) {
		amateur := state.Player{Name: name}
		mayBeProfessional := !amongAmateurs && strings.Contains(name, " ")
		if !mayBeProfessional && !idOrPercentile.MatchString(name) {
			return amateur, nil
		}
		player, err := b.Models.Current().Find(name, roleAt(place))
		if errors.Is(err, policy.ErrUnknownPlayer) {
			return amateur, nil
		}
		return player, err
	}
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
