package scorebook

import (
	"context"
	"slices"

	"leadoff/internal/base/stopwatch"
	"leadoff/internal/roster"
	"leadoff/state"
)

// saveTimes keeps the rosters in step with a game's "time" taps, for later games. before
// and after are the plays that an action changed, as they were and as they are.
func (b *Scorebook) saveTimes(ctx context.Context, info state.Info, before, after []state.Play) error {
	timesBefore := timeTaps(before)
	timesAfter := timeTaps(after)
	for _, play := range slices.Backward(timesBefore) {
		if play.Scoring.Replaced == nil || hasTime(timesAfter, play) {
			continue
		}
		if err := b.changeTimedPlayer(ctx, info, play.Scoring, takeBackTime); err != nil {
			return err
		}
	}
	for _, play := range timesAfter {
		if hasTime(timesBefore, play) {
			continue
		}
		if err := b.changeTimedPlayer(ctx, info, play.Scoring, saveTime); err != nil {
			return err
		}
	}
	return nil
}

func timeTaps(plays []state.Play) []*state.Play {
	var times []*state.Play
	for i := range plays {
		if tap := plays[i].Scoring; tap != nil && tap.Action == "time" && tap.Member != nil {
			times = append(times, &plays[i])
		}
	}
	return times
}

// hasTime reports whether a "time" tap is among some others. An edit may have renumbered its play.
func hasTime(plays []*state.Play, wanted *state.Play) bool {
	return slices.ContainsFunc(plays, func(play *state.Play) bool {
		return play.Time.Equal(wanted.Time) && play.Text == wanted.Text
	})
}

func (b *Scorebook) changeTimedPlayer(ctx context.Context, info state.Info, tap *state.Scoring, change func(*state.Scoring, *roster.Player)) error {
	team := info.Away
	if tap.Side == "home" {
		team = info.Home
	}
	return b.rosters().ChangePlayer(ctx, team.Abbreviation, tap.Member.Player.LocalID, func(p *roster.Player) { change(tap, p) })
}

// saveTime puts a tap's time and hand on the roster, and notes in the tap what they replaced.
func saveTime(tap *state.Scoring, p *roster.Player) {
	// A tap that was removed and has come back has this already, and must not overwrite a later one.
	if tap.Replaced == nil {
		tap.Replaced = &state.Member{Player: tap.Member.Player, Hands: p.Hands, Times: p.Times}
	}
	swapMeasured(tap, p, *tap.Replaced, *tap.Member)
}

func takeBackTime(tap *state.Scoring, p *roster.Player) {
	swapMeasured(tap, p, *tap.Member, *tap.Replaced)
}

// swapMeasured changes what a tap measured, from one value to another. It leaves a value that has since become something else.
func swapMeasured(tap *state.Scoring, p *roster.Player, from, to state.Member) {
	if tap.Throws != "" && p.Throws == from.Throws {
		p.Throws = to.Throws
	}
	_, stored := stopwatch.ForRole(tap.Role, &p.Times)
	_, was := stopwatch.ForRole(tap.Role, &from.Times)
	_, now := stopwatch.ForRole(tap.Role, &to.Times)
	if (tap.Seconds != 0 || tap.Untimed) && *stored == *was {
		*stored = *now
	}
}
