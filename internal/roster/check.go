package roster

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"leadoff/internal/base/label"
	"leadoff/internal/base/stopwatch"
	"leadoff/state"
	"leadoff/state/store"
)

const (
	mostPlayers   = 200
	longestNumber = 4
	// Leads are advised from 0 to 20 feet, and none under 3 is usual.
	shortestUsualLead = 3
	longestUsualLead  = 20
)

var validID = regexp.MustCompile(`^[a-z0-9]{1,20}$`)

func refuse(format string, args ...any) error { return state.Refusal(fmt.Sprintf(format, args...)) }

// tidy checks a roster, gives new players their ids, and puts the batting order first, numbered without gaps.
func (r *Roster) tidy() error {
	r.Name = strings.TrimSpace(r.Name)
	if err := label.CheckName("team", r.Name); err != nil {
		return err
	}
	if len(r.Players) > mostPlayers {
		return refuse("A roster has at most %d players.", mostPlayers)
	}

	r.Players = append([]Player{}, r.Players...)
	seen := map[string]bool{}
	for i := range r.Players {
		p := &r.Players[i]
		if err := p.tidy(); err != nil {
			return refuse("Player %d: %v", i+1, err)
		}
		if p.ID == "" || seen[p.ID] {
			p.ID = store.NewName()
		}
		seen[p.ID] = true
	}

	benchLast := func(p Player) int { return cmp.Or(p.Order, largestOrder+1) }
	slices.SortStableFunc(r.Players, func(a, b Player) int { return cmp.Compare(benchLast(a), benchLast(b)) })
	for i := range r.Players {
		if r.Players[i].Order > 0 {
			r.Players[i].Order = i + 1
		}
	}
	return nil
}

// largestOrder leaves room for an order that is numbered in tens.
const largestOrder = 10 * mostPlayers

func (p *Player) tidy() error {
	p.Name = strings.TrimSpace(p.Name)
	p.Number = strings.TrimPrefix(strings.TrimSpace(p.Number), "#")
	p.Position = strings.TrimSpace(p.Position)
	p.PlaysLike = strings.TrimSpace(p.PlaysLike)

	var batsErr, throwsErr error
	p.Bats, batsErr = state.ParseHand(string(p.Bats))
	p.Throws, throwsErr = state.ParseHand(string(p.Throws))
	_, knownLikeness := parsePlaysLike(p.PlaysLike)
	switch {
	case p.Name == "" && p.Number == "":
		return refuse("He needs a name or a number.")
	case !label.FitsALine(p.Name, label.LongestName), !label.FitsALine(p.Position, label.LongestName):
		return refuse("A name or a position has at most %d characters on one line.", label.LongestName)
	case !label.FitsALine(p.Number, longestNumber):
		return refuse("A number has at most %d characters.", longestNumber)
	case p.ID != "" && !validID.MatchString(p.ID):
		return refuse("The id %.30q is not one of Leadoff's. Leave it empty.", p.ID)
	case p.Order < 0 || p.Order > largestOrder:
		return refuse("The order must be from 1 to %d, or empty on the bench.", largestOrder)
	case batsErr != nil:
		return refuse("He bats L, R or S.")
	case throwsErr != nil, p.Throws == state.Switch:
		return refuse("He throws L or R.")
	case p.UsualLead != 0 && (p.UsualLead < shortestUsualLead || p.UsualLead > longestUsualLead):
		return refuse("A usual lead is from %d to %d feet.", shortestUsualLead, longestUsualLead)
	case !knownLikeness:
		return refuse("He plays like a percentile such as p90, or like an MLB id, not %.20q.", p.PlaysLike)
	default:
		return cmp.Or(checkTime(stopwatch.Steal, p.Steal), checkTime(stopwatch.Delivery, p.Delivery), checkTime(stopwatch.Pop, p.Pop))
	}
}

func checkTime(measure stopwatch.Measure, seconds float64) error {
	if seconds == 0 {
		return nil
	}
	return measure.Check(seconds)
}
