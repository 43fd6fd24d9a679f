package push

import (
	"net/http"

	"leadoff/state"
	"leadoff/state/store"
)

// scorecard is a game's standing plays and its line score, as of one update.
type scorecard struct {
	store.Position
	// Away and Home have each side's runs in every inning that it has batted or scored in.
	Away  []int      `json:"away"`
	Home  []int      `json:"home"`
	Plays []cardPlay `json:"plays"`
}

// cardPlay is a play with the runners that it began with, which a scorer needs to mend it.
type cardPlay struct {
	*store.PlayRecord
	First  state.Player `json:"first"`
	Second state.Player `json:"second"`
	Third  state.Player `json:"third"`
}

func (s *Server) serveScorecard(w http.ResponseWriter, r *http.Request) {
	_, log, err := s.config.Store.Read(r.Context(), r.PathValue("id"), 0)
	if err != nil {
		s.fail(w, err)
		return
	}
	writeJSON(w, http.StatusOK, newScorecard(log))
}

func newScorecard(log []store.Entry) scorecard {
	card := scorecard{Position: log[len(log)-1].Position, Away: []int{}, Home: []int{}, Plays: []cardPlay{}}
	var before state.Situation
	var score state.Score
	for _, u := range store.StandingPlays(log) {
		card.Plays = append(card.Plays, cardPlay{PlayRecord: u.Play, First: before.First, Second: before.Second, Third: before.Third})
		inning := u.Play.Inning
		if u.Situation != nil {
			before = *u.Situation
			card.reach(before.Inning, before.Half)
			if u.Play.Tap != nil && u.Play.Tap.Action == "set" {
				// Runs that are set together with an inning belong to it.
				inning = before.Inning
			}
		}
		card.Away = credit(card.Away, inning, u.Score.Away-score.Away)
		card.Home = credit(card.Home, inning, u.Score.Home-score.Home)
		score = u.Score
	}
	return card
}

// reach opens the innings up to a half.
func (c *scorecard) reach(inning int, half state.Half) {
	c.Away = lengthened(c.Away, inning)
	if half == state.Top {
		inning--
	}
	c.Home = lengthened(c.Home, inning)
}

func lengthened(line []int, innings int) []int {
	return append(line, make([]int, max(innings-len(line), 0))...)
}

// credit adds runs to an inning. Those that a scorer takes away come off the latest innings that have any.
func credit(line []int, inning, runs int) []int {
	if runs > 0 {
		inning = max(inning, 1)
		line = lengthened(line, inning)
		line[inning-1] += runs
	}
	for i := len(line) - 1; i >= 0 && runs < 0; i-- {
		taken := min(line[i], -runs)
		line[i] -= taken
		runs += taken
	}
	return line
}
