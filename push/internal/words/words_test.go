package words

import "testing"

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
