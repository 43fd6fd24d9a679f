package fit

import (
	"cmp"
	"errors"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"leadoff/policy"
	"leadoff/state"
)

// Validation is how a model did on plays that it was not fitted to.
type Validation struct {
	Seasons       []int
	Plays, Folds  int
	MeasuredLeads bool
	Components    []ComponentScore
	// NextSeason is nil when the data has only one season.
	NextSeason *NextSeason
}

// ComponentScore is one component's result. Shares of deviance are explained
// against always predicting the mean.
type ComponentScore struct {
	Component policy.Component
	Rows      int
	Explained float64
	// Calibration is by tenth of the plays, in order of their predictions.
	Calibration []Bin

	// In the next-season test: the model with its player terms at zero, and
	// one fitted with no player terms at all.
	AveragePlayers, Refitted float64
}

// Bin is predictions set against what happened.
type Bin struct {
	Count               int
	Predicted, Observed float64
	// Error is the standard error of Observed less Predicted.
	Error float64
}

// NextSeason is the last season as predicted by a model of those before it.
type NextSeason struct {
	Season     int
	Components []ComponentScore
	// Wins is the home side's chance before each batter, in bins ten points wide.
	Wins []Bin
	// Steals is the real attempts, by the call that each would have had.
	// StealsAlone leaves out the other bases, where most attempts succeed.
	Steals, StealsAlone map[state.Verdict]Bin
}

// ValidationSteps is how many times Validate calls progress.
func ValidationSteps(folds int) int {
	return 2*int(policy.Components) + folds*int(policy.PaperComponents)
}

// Validate cross-validates the five components over folds of whole games, and
// tests the last season against a model of the earlier ones.
func Validate(d *Data, folds int, progress func(steps int)) (*Validation, error) {
	games := d.all()
	if folds < 2 || len(games) < folds {
		return nil, errors.New("cross-validation needs at least two folds, and a finished regular-season game for each")
	}
	whole, err := Build(d, Options{Progress: progress})
	if err != nil {
		return nil, err
	}
	v := &Validation{Seasons: games.seasons(), Plays: games.plays(), Folds: folds, MeasuredLeads: d.leads != nil}
	for _, g := range whole.regressions[:policy.PaperComponents] {
		score, err := crossValidate(g, games, folds, progress)
		if err != nil {
			return nil, err
		}
		v.Components = append(v.Components, score)
	}
	if len(v.Seasons) == 1 {
		progress(int(policy.Components))
		return v, nil
	}
	v.NextSeason, err = d.nextSeason(games, progress)
	return v, err
}

type prediction struct {
	chance   float64
	happened bool
	game     int
}

func (g *regression) predict(games sample, ownPlayers bool) []prediction {
	if g.fit == nil {
		return nil
	}
	var predictions []prediction
	for r := range games.rows {
		if y, ok := g.response(r); ok {
			predictions = append(predictions, prediction{g.chance(r, ownPlayers), y, len(predictions)})
		}
	}
	return predictions
}

func crossValidate(whole *regression, games sample, folds int, progress func(int)) (ComponentScore, error) {
	predictions := make([][]prediction, folds)
	var fits errgroup.Group
	fits.SetLimit(runtime.GOMAXPROCS(0))
	for fold := range folds {
		fits.Go(func() error {
			defer progress(1)
			held, rest := games.split(func(i int, _ *gameRecord) bool { return i%folds == fold })
			g := *whole
			err := g.estimate(rest, whole.fit)
			predictions[fold] = g.predict(held, true)
			return err
		})
	}
	err := fits.Wait()
	all := slices.Concat(predictions...)
	for i := range all {
		all[i].game = i
	}
	return scoreOf(whole.component, all), err
}

func scoreOf(c policy.Component, predictions []prediction) ComponentScore {
	score := ComponentScore{Component: c, Rows: len(predictions), Explained: explained(predictions)}
	slices.SortStableFunc(predictions, func(a, b prediction) int { return cmp.Compare(a.chance, b.chance) })
	for tenth := range slices.Chunk(predictions, max((len(predictions)+9)/10, 1)) {
		score.Calibration = append(score.Calibration, binOf(tenth))
	}
	return score
}

func explained(predictions []prediction) float64 {
	mean := binOf(predictions).Observed
	if mean == 0 || mean == 1 {
		return 0
	}
	loss := func(chance float64, happened bool) float64 {
		if happened {
			return -math.Log(chance)
		}
		return -math.Log1p(-chance)
	}
	own, null := 0.0, 0.0
	for _, p := range predictions {
		own, null = own+loss(p.chance, p.happened), null+loss(mean, p.happened)
	}
	return 1 - own/null
}

// binOf counts predictions of one game as one piece of evidence in Error,
// since they share an outcome.
func binOf(predictions []prediction) Bin {
	bin := Bin{Count: len(predictions)}
	if bin.Count == 0 {
		return bin
	}
	surprise := map[int]float64{}
	for _, p := range predictions {
		bin.Predicted += p.chance
		bin.Observed += indicator(p.happened)
		surprise[p.game] += indicator(p.happened) - p.chance
	}
	for _, s := range surprise {
		bin.Error += s * s
	}
	n := float64(bin.Count)
	bin.Predicted, bin.Observed, bin.Error = bin.Predicted/n, bin.Observed/n, math.Sqrt(bin.Error)/n
	return bin
}

// Gap is how much more often it happened than was predicted.
func (b Bin) Gap() float64 { return b.Observed - b.Predicted }
