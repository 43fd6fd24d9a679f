package policy

import (
	"gonum.org/v1/gonum/floats/scalar"

	"leadoff/policy/internal/batting"
)

// pitchoutNeeds is the share of the runners who go that a pitchout must throw out, to be worth
// the ball that it costs. It is 1 where no pitchout can be. The model does not know how
// many a pitchout does throw out, so it can rule one out but never call for one.
func (a *answer) pitchoutNeeds(spot Spot) float64 {
	if spot.Balls == 3 {
		// Ball four gives the runner his base.
		return 1
	}
	odds := a.odds(spot, Exploit)
	chances := odds.at(a.step(spot, Exploit))
	_, ordinaryPitch := chances.throwAndPitch(a.outcomeValues(spot, Exploit))

	worthOf := a.valuer(Exploit)
	going := chances[RunnerGoing]
	gain, loss := contest(spot, batting.Ball, worthOf)
	alwaysSafe := worthOf(afterPitch(spot, batting.Ball)) + going*gain
	atStake := going * (gain + loss)
	if atStake <= 0 {
		return 1
	}
	return scalar.Round(clamp((alwaysSafe-ordinaryPitch)/atStake, 0, 1), chanceDecimals)
}
