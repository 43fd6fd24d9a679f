package fit

import (
	"cmp"
	"math"
	"slices"

	"leadoff/policy"
)

// prediction is a chance that was given, and whether the thing happened.
type prediction struct {
	chance   float64
	happened bool
	// sharedBy is the game, if all of its predictions are of one result.
	sharedBy *gameRecord
}

// scoredResponse is the formula's response, for the rows that a component is
// judged on. The paper's five are judged on its own bases.
func scoredResponse(c policy.Component, r *row) (happened, scored bool) {
	happened, described := formulas[c].response(r)
	return happened, described && (c >= policy.PaperComponents || r.aloneOnFirst())
}

func predictRows(games sample, c policy.Component, chance func(*gameRecord, *row) float64) []prediction {
	var predictions []prediction
	for game, r := range games.rows {
		if happened, scored := scoredResponse(c, r); scored {
			predictions = append(predictions, prediction{chance: chance(game, r), happened: happened})
		}
	}
	return predictions
}

func scoreOf(c policy.Component, predictions []prediction) ComponentScore {
	score := ComponentScore{Component: c, Rows: len(predictions), Explained: explained(predictions)}
	slices.SortStableFunc(predictions, func(a, b prediction) int { return cmp.Compare(a.chance, b.chance) })
	inATenth := max((len(predictions)+9)/10, 1)
	for tenth := range slices.Chunk(predictions, inATenth) {
		score.Calibration = append(score.Calibration, binOf(tenth))
	}
	return score
}

// explained is the share of deviance, against always predicting the mean.
func explained(predictions []prediction) float64 {
	mean := binOf(predictions).Observed
	if mean == 0 || mean == 1 {
		return 0
	}
	var own, null float64
	for _, p := range predictions {
		own += logLoss(p.chance, p.happened)
		null += logLoss(mean, p.happened)
	}
	return 1 - own/null
}

func logLoss(chance float64, happened bool) float64 {
	if happened {
		return -math.Log(chance)
	}
	return -math.Log1p(-chance)
}

// binOf counts predictions that share a result as one piece of evidence in
// Error. They must be next to each other.
func binOf(predictions []prediction) Bin {
	if len(predictions) == 0 {
		return Bin{}
	}
	var predicted, observed, surprise, variance float64
	for i, p := range predictions {
		predicted += p.chance
		observed += indicator(p.happened)
		surprise += indicator(p.happened) - p.chance
		moreOfIt := p.sharedBy != nil && i+1 < len(predictions) && predictions[i+1].sharedBy == p.sharedBy
		if !moreOfIt {
			variance += surprise * surprise
			surprise = 0
		}
	}
	n := float64(len(predictions))
	return Bin{Count: len(predictions), Predicted: predicted / n, Observed: observed / n, Error: math.Sqrt(variance) / n}
}

// Gap is how much more often it happened than was predicted.
func (b Bin) Gap() float64 { return b.Observed - b.Predicted }
