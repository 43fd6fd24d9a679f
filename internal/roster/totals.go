package roster

import (
	"cmp"
	"regexp"
	"slices"

	"leadoff/internal/statsheet"
	"leadoff/state"
)

// withRole returns a line with any steals that it lists only as allowed given to the player's position.
func withRole(line statsheet.Line, p *Player) statsheet.Line {
	isCatcher := slices.ContainsFunc(catcherPositions, p.plays) || p.Pop > 0
	// One who does both is timed to the plate, or is listed as a pitcher first.
	if isCatcher && p.Delivery == 0 && !listedAsPitcher.MatchString(p.Position) {
		line.Catching = cmp.Or(line.Catching, line.Allowed)
	} else {
		line.Pitching = cmp.Or(line.Pitching, line.Allowed)
	}
	return line
}

var listedAsPitcher = regexp.MustCompile(`(?i)^([RL]H|[SR])?P\b`)

// withLine returns a player's totals with each part that a line has replaced.
func withLine(totals state.Totals, line *statsheet.Line) state.Totals {
	totals.Batting = *cmp.Or(line.Batting, &totals.Batting)
	totals.Running = withListed(totals.Running, line.Running, line.Reached)
	totals.Pitching = withListed(totals.Pitching, line.Pitching, 0)
	totals.Catching = withListed(totals.Catching, line.Catching, 0)
	return totals
}

// withListed replaces some steals with a sheet's, which are taken to include any games that have been
// scored here. But a sheet that has not changed cannot, so then those games stay counted.
func withListed(stored state.Steals, listed *state.Outcomes, reached int) state.Steals {
	stored.Reached = cmp.Or(reached, stored.Reached)
	if listed == nil || *listed == stored.Outcomes || *listed == stored.Minus(stored.Recorded) {
		return stored
	}
	return state.Steals{Outcomes: *listed, Reached: stored.Reached}
}

// listedDefence is the steals against a team, as a table lists them.
type listedDefence struct {
	// stated is from the team's own columns, or from its opponents' row.
	stated        *state.Outcomes
	statedReached int
	// The rest are sums over the players.
	pitchers *state.Outcomes
	catchers *state.Outcomes
	reached  int
}

func (d *listedDefence) addPlayer(line *statsheet.Line) {
	d.state(line.Team, line.TeamReached)
	d.pitchers = sum(d.pitchers, line.Pitching)
	d.catchers = sum(d.catchers, line.Catching)
	d.reached += line.ReachedAgainst
}

// addOpponents takes the row in which a batting table has what other teams did against this one.
func (d *listedDefence) addOpponents(line *statsheet.Line) {
	d.state(line.Running, cmp.Or(line.Batting, &state.BattingLine{}).Reached())
}

func (d *listedDefence) state(outcomes *state.Outcomes, reached int) {
	d.stated = cmp.Or(d.stated, outcomes)
	d.statedReached = cmp.Or(d.statedReached, reached)
}

func sum(total, more *state.Outcomes) *state.Outcomes {
	if total == nil || more == nil {
		return cmp.Or(total, more)
	}
	return new(total.Plus(*more))
}

// applyTo returns a team's stored steals with the table's in their place.
func (d *listedDefence) applyTo(stored state.Steals) state.Steals {
	// Each attempt is charged to both a pitcher and a catcher, so the fuller count is the team's.
	summed := cmp.Or(d.pitchers, d.catchers)
	if d.catchers != nil && d.catchers.Attempts() > summed.Attempts() {
		summed = d.catchers
	}
	return withListed(stored, cmp.Or(d.stated, summed), cmp.Or(d.statedReached, d.reached))
}
