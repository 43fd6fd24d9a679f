package fit

import (
	"slices"

	"leadoff/policy"
	"leadoff/state"
)

// nextSeason keeps the last season out of everything, speeds and arms included.
func (d *Data) nextSeason(games sample, progress func(int)) (*NextSeason, error) {
	next := &NextSeason{Season: games[len(games)-1].season}
	unseen, earlier := games.split(func(_ int, game *gameRecord) bool { return game.season == next.Season })
	known, _ := d.skills(next.Season - 1)
	fitted, err := d.build(earlier, known, Options{Progress: progress})
	if err != nil {
		return nil, err
	}
	for _, g := range fitted.regressions {
		score := scoreOf(g.component, g.predict(unseen, true))
		score.AveragePlayers = explained(g.predict(unseen, false))

		blind := *g
		blind.roles, blind.terms = nil, slices.DeleteFunc(slices.Clone(g.terms), func(t fixedTerm) bool { return t.kind == skill })
		if err := blind.estimate(earlier, nil); err != nil {
			return nil, err
		}
		score.Refitted = explained(blind.predict(unseen, false))
		next.Components = append(next.Components, score)
	}
	next.Wins = winCalibration(fitted.Model, unseen)
	next.Steals, next.StealsAlone = stealCalls(fitted.Model, unseen)
	return next, nil
}

func winCalibration(model *policy.Model, games sample) []Bin {
	var deciles [10][]prediction
	for i, game := range games {
		if game.final.Home == game.final.Away {
			continue
		}
		for _, m := range game.moments {
			s := m.situation()
			chance := model.WinChance(game.rules, s)
			if s.Half == state.Top {
				chance = 1 - chance
			}
			decile := &deciles[min(int(chance*10), 9)]
			*decile = append(*decile, prediction{chance, game.final.Home > game.final.Away, i})
		}
	}
	var bins []Bin
	for _, decile := range deciles {
		if len(decile) > 0 {
			bins = append(bins, binOf(decile))
		}
	}
	return bins
}

func (m moment) situation() state.Situation {
	s := state.Situation{Inning: int(m.inning), Half: state.Top, Outs: int(m.outs), Score: state.Score{Away: int(m.away), Home: int(m.home)}}
	if m.bottom {
		s.Half = state.Bottom
	}
	for base := state.First; base <= state.Third; base++ {
		if m.bases.Has(base) {
			s.Place(base, policy.Average(policy.Runner))
		}
	}
	return s
}

func stealCalls(model *policy.Model, games sample) (all, alone map[state.Verdict]Bin) {
	attempts, fromFirstAlone := map[state.Verdict][]prediction{}, map[state.Verdict][]prediction{}
	for _, game := range games {
		book := model.Book(game.rules, policy.Auto)
		for _, attempt := range game.steals {
			call := book.Advise(attempt.Before).StealCall
			p := prediction{call.Success, attempt.Has(state.Steal, call.From), len(attempts[call.Call])}
			if attempts[call.Call] = append(attempts[call.Call], p); attempt.Before.Bases() == state.OnFirst {
				fromFirstAlone[call.Call] = append(fromFirstAlone[call.Call], p)
			}
		}
	}
	all, alone = map[state.Verdict]Bin{}, map[state.Verdict]Bin{}
	for verdict := range attempts {
		all[verdict], alone[verdict] = binOf(attempts[verdict]), binOf(fromFirstAlone[verdict])
	}
	return all, alone
}
