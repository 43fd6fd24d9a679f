package scorer

import "leadoff/state"

// reentry enters again the taps that followed a mended play.
type reentry struct {
	sheet *sheet
	find  Finder
	// successors has, for each hitter, who now took his latest turn. They differ once a turn has been added or removed.
	successors map[state.Player]state.Player
}

// enter adds a play's tap to the mended game, or sets it aside if it can no longer be.
func (r *reentry) enter(play *state.Play) {
	now := *r.sheet.game.Now()
	if err := r.add(play, now); err != nil {
		r.sheet.setAside(*play.Scoring, err.Error(), play.Time)
	} else if play.EndsPlateAppearance {
		r.successors[untimed(play.Before.Batter)] = now.Batter
	}
}

func (r *reentry) add(play *state.Play, now state.Situation) error {
	tap := *play.Scoring
	switch {
	case tap.SetAside != "" && now == play.Before:
		return state.Refusal(tap.SetAside)
	case tap.SetAside == "" && now.Bases() != play.Before.Bases():
		if err := r.followRunners(&tap.Tap, play.Before, now); err != nil {
			return err
		}
	}
	return r.sheet.add(tap, r.find, play.Time)
}

// followRunners has a tap mean the same runners as it did, now that they stand on other bases.
func (r *reentry) followRunners(tap *state.Tap, then, now state.Situation) error {
	fates := state.Fates{Batter: tap.Runners.Batter}
	for from := state.First; from <= state.Third; from++ {
		fate := *tap.Runners.From(from)
		base := r.baseOf(then.Runner(from), now)
		to, isSafe := baseOfFate[fate]
		if base != state.Plate && (!isSafe || to >= base) {
			*fates.From(base) = fate
		}
	}
	tap.Runners = fates

	runner := then.Runner(tap.Base)
	if runner.IsZero() || tap.Action == "pick" {
		return nil
	}
	tap.Base = r.baseOf(runner, now)
	if tap.Base == state.Plate {
		return refuse("%s is not on base.", runner.Name)
	}
	return nil
}

// baseOf is Plate for a runner who is no longer on base.
func (r *reentry) baseOf(runner state.Player, now state.Situation) state.Base {
	if successor, ok := r.successors[untimed(runner)]; ok {
		runner = successor
	}
	return now.BaseOf(runner)
}

func untimed(player state.Player) state.Player {
	player.Time = 0
	return player
}
