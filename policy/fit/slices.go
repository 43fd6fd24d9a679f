package fit

import (
	"math"

	"leadoff/policy"
	"leadoff/state"
)

// ForecastScore is how one forecast did in a season that the model had not seen.
type ForecastScore struct {
	Name string
	// Explained is the share of deviance, and Learning that with each day taken in once it is over.
	Explained float64
	Learning  float64
	// Slices begins with all the plays.
	Slices []Slice
}

// Slice sets the count of an event beside the forecast of it, in one kind of situation.
type Slice struct {
	Name     string
	Plays    int
	Real     int
	Expected float64
	// Error is the standard error of Real, if the forecasts are right.
	Error float64
	// Close is set if the two are as near as the model aims for.
	Close bool
}

// A forecast aims to be within so many standard errors of each slice's count, or else within a share of it.
const (
	closeErrors = 3
	closeShare  = 0.25
)

// Runners below and above these speeds each have up to a tenth of the plays.
const (
	slowSpeed = 25.5
	fastSpeed = 29.0
)

// forecastKind is an event whose chance is the product of some components'. It can happen wherever the first can.
type forecastKind struct {
	name       string
	components []policy.Component
	// allowedShare is 0 for an event so common that any forecast is within a quarter of it.
	allowedShare float64
}

var forecastKinds = []forecastKind{
	{"throws", []policy.Component{policy.PickoffAttempt}, closeShare},
	{"pickoffs", []policy.Component{policy.PickoffAttempt, policy.PickoffSuccess}, closeShare},
	{"going", []policy.Component{policy.RunnerGoing}, closeShare},
	{"steal success", []policy.Component{policy.StolenBase}, 0},
}

// predict returns a prediction for each row on which the event could happen, and those rows.
func (k forecastKind) predict(games sample, chance forecaster) (predictions []prediction, rows []*row) {
	for game, r := range games.rows {
		if _, scored := scoredResponse(k.components[0], r); !scored {
			continue
		}
		p := prediction{chance: 1, happened: true}
		for _, c := range k.components {
			happened, _ := scoredResponse(c, r)
			p.chance *= chance(c, game, r)
			p.happened = p.happened && happened
		}
		predictions = append(predictions, p)
		rows = append(rows, r)
	}
	return predictions, rows
}

type sliceKind struct {
	name string
	has  func(*row) bool
}

// choose returns the predictions whose rows are in the slice.
func (k sliceKind) choose(predictions []prediction, rows []*row) []prediction {
	var chosen []prediction
	for i, r := range rows {
		if k.has(r) {
			chosen = append(chosen, predictions[i])
		}
	}
	return chosen
}

// sliceKinds has runners by speed twice. The speeds of the season that is scored
// are hindsight: they pick out those who turned out slower or faster than was known.
func (d *Data) sliceKinds(season int) []sliceKind {
	before := d.speedsIn(season - 1)
	during := d.speedsIn(season)
	isSlow := func(speed float64) bool { return speed > 0 && speed < slowSpeed }
	facesLeftHander := func(r *row) bool { return d.hands[int(r.players[policy.Pitcher])].Throws == state.Left }

	return []sliceKind{
		{"All plays", func(*row) bool { return true }},
		{"No throws made", func(r *row) bool { return r.disengagements == 0 }},
		{"One throw made", func(r *row) bool { return r.disengagements == 1 }},
		{"Two throws made", func(r *row) bool { return r.disengagements == 2 }},
		{"Left-handers", facesLeftHander},
		{"Margin of five or more", func(r *row) bool { return max(r.scoreDiff(), -r.scoreDiff()) >= 5 }},
		{"Full count", func(r *row) bool { return r.balls == 3 && r.strikes == 2 }},
		{"Slow runners", func(r *row) bool { return isSlow(before(r)) }},
		{"Fast runners", func(r *row) bool { return before(r) >= fastSpeed }},
		{"Slow, in hindsight", func(r *row) bool { return isSlow(during(r)) }},
		{"Fast, in hindsight", func(r *row) bool { return during(r) >= fastSpeed }},
	}
}

// speedsIn gives a row's runner's latest speed up to a season, or 0.
func (d *Data) speedsIn(season int) func(*row) float64 {
	boards, _ := d.datedBoards(season)
	ros := newRoster().meet(d, boards)
	ros.advance(season)
	return func(r *row) float64 { return ros.find(r.players[policy.Runner]).Speed }
}

func (d *Data) scoreForecasts(games sample, fixed, learning forecaster) []ForecastScore {
	sliceKinds := d.sliceKinds(games.last().season)
	var scores []ForecastScore
	for _, kind := range forecastKinds {
		predictions, rows := kind.predict(games, fixed)
		learnt, _ := kind.predict(games, learning)
		score := ForecastScore{Name: kind.name, Explained: explained(predictions), Learning: explained(learnt)}
		for _, slice := range sliceKinds {
			own := slice.choose(predictions, rows)
			score.Slices = append(score.Slices, sliceOf(slice.name, own, kind.allowedShare))
		}
		scores = append(scores, score)
	}
	return scores
}

func sliceOf(name string, predictions []prediction, allowedShare float64) Slice {
	s := Slice{Name: name, Plays: len(predictions)}
	variance := 0.0
	for _, p := range predictions {
		s.Expected += p.chance
		variance += p.chance * (1 - p.chance)
		if p.happened {
			s.Real++
		}
	}
	s.Error = math.Sqrt(variance)
	gap := math.Abs(s.Expected - float64(s.Real))
	s.Close = gap <= max(closeErrors*s.Error, allowedShare*float64(s.Real))
	return s
}
