package words

import (
	"testing"

	"leadoff/state"
)

func TestModelAge(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ through, date, want string }{
		{"2025-09-28", "2026-04-01", "through Sep 28, 2025, 185 days old"},
		{"2025-09-28", "2025-09-29", "through Sep 28, 2025, 1 day old"},
		{"2025-09-28", "2025-04-17", "through Sep 28, 2025"},
		{"2025-09-28", "", "through Sep 28, 2025"},
		{"2023", "2026-04-01", "through 2023"},
	} {
		if got := ModelAge(c.through, c.date); got != c.want {
			t.Errorf("%s on %s: %s", c.through, c.date, got)
		}
	}
}

func TestAStealsNumbersRoundHalvesUp(t *testing.T) {
	t.Parallel()
	if got := Odds(state.StealOdds{Success: 0.625, BreakEven: 0.575}); got != "63% safe, needs 58%" {
		t.Error(got)
	}
	for want, call := range map[string]state.StealCall{
		"Going adds 0.063 runs":                 {Reason: "fast runner", Worth: 0.0625, Objective: state.Runs},
		"Going costs 0.13 points of win chance": {Reason: "slow runner", Worth: -0.00125, Objective: state.Wins},
		"":                                      {Objective: state.Runs},
	} {
		if got := Worth(&call); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOrdinal(t *testing.T) {
	t.Parallel()
	for n, want := range map[int]string{1: "1st", 2: "2nd", 3: "3rd", 4: "4th", 10: "10th", 11: "11th", 13: "13th", 22: "22nd", 101: "101st", 112: "112th"} {
		if got := Ordinal(n); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
