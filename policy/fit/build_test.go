package fit

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"leadoff/policy"
	"leadoff/state"
)

func mustBuild(tb testing.TB, d *Data, options Options) *policy.Model {
	tb.Helper()
	result, err := Build(d, options)
	if err != nil {
		tb.Fatal(err)
	}
	return result.Model
}

func TestSimulatedGames(t *testing.T) {
	t.Parallel()
	games := simulated(t, 8)

	t.Run("give one model in any order, however often given", func(t *testing.T) {
		shuffled := slices.Concat(games[5:], games)
		if !reflect.DeepEqual(mustBuild(t, collect(nil, games...), Options{}).Parameters, mustBuild(t, collect(nil, shuffled...), Options{}).Parameters) {
			t.Error("the models differ")
		}
	})
	t.Run("keep the paper's slopes without leads", func(t *testing.T) {
		for c, got := range mustBuild(t, collect(nil, games...), Options{}).Components[:2] {
			if want := paperTable[c].in2023(); got.Lead != want.Lead || got.Steeper[0] != 0 {
				t.Errorf("%s: %+v", policy.Component(c), got)
			}
		}
	})
	t.Run("match leads by play id", func(t *testing.T) {
		leads := map[string]float64{}
		for _, game := range games {
			for i, play := range game.Plays {
				leads[PlayID(game, &play)] = float64(i%5) + map[state.Kind]float64{state.Pitch: 8, state.Pickoff: 10}[play.Kind]
			}
		}
		if m := mustBuild(t, collect(leads, games...), Options{}); !m.MeasuredLeads || m.Components[policy.PickoffAttempt].Lead < 0.6 {
			t.Errorf("longer leads drew the throws, but the slope is %g", m.Components[policy.PickoffAttempt].Lead)
		}
		if _, err := Build(collect(map[string]float64{"x": 1}, games...), Options{}); err == nil || !strings.Contains(err.Error(), "play ids") {
			t.Errorf("with no matching id: %v", err)
		}
	})
}
