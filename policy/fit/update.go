package fit

import (
	"errors"
	"maps"
	"slices"

	"leadoff/policy"
)

// CheckUpdatable returns an error if Update cannot be used on the model.
func CheckUpdatable(model *policy.Model) error {
	switch {
	case model.Paper:
		return errors.New("the paper's model has no players and cannot be updated")
	case model.Memory == nil:
		return errors.New("a version 1 model does not record its games, so it cannot be updated; " +
			"make it again with leadoff fit")
	default:
		return nil
	}
}

// Update returns a new model with the data's games and boards added. The given model is not
// changed, and games that it already includes are ignored.
//
// Players' effects, season lines, batting rates and the league's effects for each situation are updated. The
// coefficients of measurements, the lead's slopes and the transitions stay as they were fitted.
func Update(model *policy.Model, d *Data) (*Result, error) {
	if err := CheckUpdatable(model); err != nil {
		return nil, err
	}
	if err := d.checkIDs(model); err != nil {
		return nil, err
	}
	held, fresh := d.all().split(func(_ int, game *gameRecord) bool {
		return slices.Contains(model.Memory.Games[game.date], game.fingerprint)
	})

	lastDate := model.LastDate
	if len(fresh) > 0 {
		lastDate = max(lastDate, fresh.last().date)
	}
	boards, notes := d.datedBoards(yearOf(lastDate) + 1)
	ros := rosterOf(&model.Parameters).addPlayers(d, boards)
	parameters := newLearner(model.Parameters, ros).learn(fresh)
	// An older model gets none, since lines of the new games alone would pass for whole seasons.
	if model.SeasonLines != nil {
		parameters.SeasonLines = withSeasonLines(model.SeasonLines, fresh, yearOf(lastDate))
	}
	updated, err := newModel(parameters)
	if err != nil {
		return nil, err
	}

	w := d.gameWarnings()
	w.addIf(len(held) > 0, "Left out %d games that the model already includes.", len(held))
	w.addIf(model.League == nil, "This model has no hitters, and an update adds none. Make it again with leadoff fit to get them.")
	w.addIf(model.DoubleSteals == nil, "This model has no double steals, and overrates Savant's board in runners' usual leads. "+
		"An update changes neither, so make it again with leadoff fit.")
	w.addIf(model.SeasonLines == nil, "This model has no season records for a plan to print, and an update adds none. "+
		"Make it again with leadoff fit to get them.")
	return &Result{Model: updated, Games: len(fresh), Warnings: slices.Concat(notes, w, d.playerWarnings())}, nil
}

// checkIDs returns an error if the games and the model use different kinds of player id, since no
// player would then be recognised.
func (d *Data) checkIDs(model *policy.Model) error {
	if len(d.names) == 0 {
		return nil
	}
	hasPlayed := func(p policy.Player) bool { return p.Records != [policy.Roles]*policy.Record{} }
	gamesHaveMLBIDs := slices.ContainsFunc(slices.Collect(maps.Keys(d.names)), isMLBID)
	var modelHasMLBIDs, modelHasOtherIDs bool
	for _, player := range model.Players {
		if hasPlayed(player) {
			modelHasMLBIDs = modelHasMLBIDs || isMLBID(player.ID)
			modelHasOtherIDs = modelHasOtherIDs || !isMLBID(player.ID)
		}
	}

	switch {
	case modelHasMLBIDs && !gamesHaveMLBIDs:
		return errors.New("the model knows players by their MLB ids, and these games have only Retrosheet's; " +
			"give the id crosswalk too")
	case modelHasOtherIDs && !modelHasMLBIDs && gamesHaveMLBIDs:
		return errors.New("the model was fitted without the id crosswalk, and these games have MLB ids; " +
			"fit it again with the crosswalk")
	default:
		return nil
	}
}
