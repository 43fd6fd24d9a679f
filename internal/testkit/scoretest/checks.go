package scoretest

import (
	"fmt"
	"slices"
	"strings"

	"leadoff/state"
	"leadoff/state/store"
)

// checkSameGame fails unless the scored game tells the same story as the right one, and still has the coach's times.
func (r *run) checkSameGame() {
	got, times := r.scored.story()
	want, _ := r.right.story()
	if !slices.Equal(got, want) {
		r.Fatalf("the game is\n%s\nand entered correctly it is\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	if times != r.times {
		r.Fatalf("the game has %d of the coach's %d times", times, r.times)
	}
}

// story returns a line for each play but the stopwatch's, which it counts, and a last line for how the game stands.
func (g *game) story() (lines []string, times int) {
	for _, u := range g.plays {
		if u.Play.Tap.Action == "time" {
			times++
			continue
		}
		lines = append(lines, fmt.Sprintf("%s %d: %s => %s", u.Play.Half, u.Play.Inning, u.Play.Text, standing(u)))
	}
	last := &g.log[len(g.log)-1].Update
	return append(lines, fmt.Sprint(last.Status, " ", standing(last))), times
}

func standing(u *store.Update) string {
	s := u.Situation
	if s == nil {
		return fmt.Sprint("over ", u.Score)
	}
	var ids []string
	onDeck := s.OnDeck.Hitters()
	for _, p := range slices.Concat(onTheField(s), onDeck[:orderLength-1]) {
		ids = append(ids, p.LocalID)
	}
	return fmt.Sprintf("%s %d %v %d out %d-%d d%d %q", s.Half, s.Inning, u.Score, s.Outs, s.Balls, s.Strikes, s.Disengagements, ids)
}

func onTheField(s *state.Situation) []state.Player {
	return []state.Player{s.First, s.Second, s.Third, s.Batter, s.Pitcher, s.Catcher}
}

// checkMarks fails if a new play holds anything about its runners but what the scorer marked.
// A default that is stored as his choice does its harm later, and only in some games.
func (r *run) checkMarks(tap state.Tap) {
	if tap.Action == "undo" || tap.Replaces != nil || tap.Before != nil {
		return
	}
	if stored := r.scored.plays[len(r.scored.plays)-1].Play.Tap.Runners; stored != tap.Runners {
		r.Fatalf("the scorer marked %+v, and the log has %+v", tap.Runners, stored)
	}
}

// checkSides fails if a play that stood before the last tap is now in another half-inning.
func (r *run) checkSides(before []*store.Update) {
	was := halvesByPlay(before)
	for play, halves := range halvesByPlay(r.scored.plays) {
		// A play that is inserted takes its neighbour's time, and then the two cannot be told apart.
		if len(halves) == 1 && len(was[play]) == 1 && halves[0] != was[play][0] {
			r.Fatalf("the %s has gone from the %s to the %s", play, was[play][0], halves[0])
		}
	}
}

// halvesByPlay knows a play by its action and its time, since an edit renumbers it.
func halvesByPlay(plays []*store.Update) map[string][]string {
	halves := map[string][]string{}
	for _, u := range plays {
		if !isSubstitutionOrTime(u) && !u.Play.Tap.MissingOuts {
			play := fmt.Sprint(u.Play.Tap.Action, " at ", u.Play.Time)
			halves[play] = append(halves[play], fmt.Sprint(u.Play.Half, " of ", u.Play.Inning))
		}
	}
	return halves
}

// checkPlaces fails if an entry has someone in two places on the field, or twice in the batting order.
func (r *run) checkPlaces(entries []store.Entry) {
	for i := range entries {
		s := entries[i].Situation
		if s == nil {
			continue
		}
		onDeck := s.OnDeck.Hitters()
		order := append([]state.Player{s.Batter}, onDeck[:orderLength-1]...)
		for _, players := range [][]state.Player{onTheField(s), order} {
			for place, p := range players {
				if !p.IsZero() && slices.ContainsFunc(players[:place], p.Is) {
					r.Fatalf("%s is in two places: %s", p.Name, standing(&entries[i].Update))
				}
			}
		}
	}
}
