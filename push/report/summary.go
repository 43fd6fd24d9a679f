package report

import (
	"fmt"
	"math"
	"slices"

	"leadoff/internal/base/words"
	"leadoff/push/internal/attempts"
	"leadoff/state"
	"leadoff/state/store"
)

// notableChange is the least change in win chance that a summary tells of as a play.
const notableChange = 0.01

// Summary returns the score, and a few sentences on what decided the running game. It covers both
// sides, and needs only the log.
func (r *Report) Summary() string {
	return words.Caption(r.last.Info.Source, r.standing()+" "+r.runningGame())
}

// standing returns a sentence with the teams, and with the score if anyone kept it.
func (r *Report) standing() string {
	info := r.last.Info
	switch keeping := r.last.Scorekeeping; {
	case keeping != nil && !keeping.Kept && r.last.Score == state.Score{}:
		return fmt.Sprintf("%s at %s.", info.Away.Name, info.Home.Name)
	case r.last.Status == state.Final:
		return fmt.Sprintf("Final: %s.", words.Score(info, r.last.Score))
	default:
		return fmt.Sprintf("So far: %s.", words.Score(info, r.last.Score))
	}
}

// runningGame returns the summary without the score.
func (r *Report) runningGame() string {
	away, home := r.sideIn(state.Top), r.sideIn(state.Bottom)
	sides := away.sentence() + " " + home.sentence()
	if away.isQuiet() && home.isQuiet() {
		sides = "Neither side tried to steal."
	}
	return words.OneLine(r.biggestPlay() + " " + sides)
}

// biggestPlay returns sentences on the steal, out or forced balk that moved the win chance most. It
// returns "" if there was none, or the log cannot tell.
func (r *Report) biggestPlay() string {
	var biggest *store.Update
	var change float64
	for _, u := range r.pitches {
		if added, _ := u.Play.WinChange(); math.Abs(added) > math.Abs(change) {
			biggest, change = u, added
		}
	}
	switch {
	case biggest == nil, slices.ContainsFunc(r.plays, hasUnvaluedPickoff):
		return ""
	case math.Abs(change) < notableChange:
		return "The running game mattered little: by the model, no steal attempt or pickoff moved the win chance by a point."
	}

	play := biggest.Play
	var clauses []string
	for _, event := range play.Events {
		clauses = append(clauses, event.Runner.Name+" "+pastTense(event))
	}
	batting, _ := r.last.Info.Sides(play.Half)
	return fmt.Sprintf("The running game’s biggest play came in the %s, when %s. By the model, that %s. %s",
		words.SpokenInning(play.Half, play.Inning), words.List(clauses), words.WinChange(batting, change), r.restOfInning(biggest))
}

// hasUnvaluedPickoff is true only in an older log.
func hasUnvaluedPickoff(u *store.Update) bool {
	isPickoff := func(event state.Event) bool { return event.Kind == state.PickedOff }
	return u.Play.WinAdded == nil && u.Play.PickoffWinAdded == nil && slices.ContainsFunc(u.Play.Events, isPickoff)
}

// side is what one team's runners did.
type side struct {
	team state.Team
	// stealers has a runner once for each of his steals.
	stealers []state.Player
	tries    int
	// pickedOff leaves out those who were going, since they are among the tries.
	pickedOff int
	// winAdded is the sum over the tries. It is not whole unless allValued is set.
	winAdded  float64
	allValued bool
}

func (r *Report) sideIn(half state.Half) side {
	s := side{allValued: true}
	s.team, _ = r.last.Info.Sides(half)
	for _, u := range r.plays {
		if u.Play.Half == half {
			s.count(u.Play)
		}
	}
	return s
}

func (s *side) count(play *store.PlayRecord) {
	tries := attempts.Of(play)
	if len(tries) > 0 {
		added, isValued := play.WinChange()
		s.tries += len(tries)
		s.winAdded += added
		s.allValued = s.allValued && isValued
	}
	for _, event := range play.Events {
		wasGoing := slices.ContainsFunc(tries, func(try state.Event) bool { return try.Runner.Is(event.Runner) && try.Going })
		switch {
		case event.Kind == state.Steal:
			s.stealers = append(s.stealers, event.Runner)
		case event.Kind == state.PickedOff && !wasGoing:
			s.pickedOff++
		}
	}
}

func (s side) isQuiet() bool { return s.tries+s.pickedOff == 0 }

func (s side) sentence() string {
	text := s.team.Name + " did not try to steal"
	if s.tries > 0 {
		text = fmt.Sprintf("%s went %d for %d stealing%s", s.team.Name, len(s.stealers), s.tries, s.leader())
	}
	if s.tries > 0 && s.allValued {
		text += fmt.Sprintf(", worth %s points of win chance", words.Points(s.winAdded))
	}
	if s.pickedOff > 0 {
		text += fmt.Sprintf(", and had %s picked off", words.Count(s.pickedOff, "runner"))
	}
	return text + "."
}

// leader returns a phrase such as " (3 stolen by Ames)", or "" unless someone stole more than once.
func (s side) leader() string {
	var best state.Player
	most := 0
	for _, runner := range s.stealers {
		steals := len(slices.DeleteFunc(slices.Clone(s.stealers), func(other state.Player) bool { return !other.Is(runner) }))
		if steals > most {
			best, most = runner, steals
		}
	}
	switch {
	case most < 2:
		return ""
	case most == s.tries:
		return fmt.Sprintf(" (all by %s)", best.Name)
	default:
		return fmt.Sprintf(" (%d stolen by %s)", most, best.Name)
	}
}
