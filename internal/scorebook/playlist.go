package scorebook

import (
	"slices"
	"sort"

	"leadoff/state"
	"leadoff/state/store"
)

// sheet is the plays that a scorer's log describes, as far as it has been read. Every
// tap that made a play has one entry there, which holds the situation that it led to.
type sheet struct {
	// end is the position of the last entry read.
	end   store.Position
	plays []state.Play
	// seqs has the number of each play's entry.
	seqs []int64
	// tapIDs has every tap that the log has had, undone or not.
	tapIDs map[string]bool
}

// game reads what is new in a log, which may not be empty, and returns the game that it describes.
// A play that is appended to that game leaves the sheet as it is.
func (s *sheet) game(log []store.Entry) *state.Game {
	last := log[len(log)-1]
	if last.Epoch != s.end.Epoch || last.Seq < s.end.Seq {
		*s = sheet{tapIDs: map[string]bool{}}
	}
	firstChanged := len(s.plays)
	for i := range log[s.end.Seq:] {
		firstChanged = min(firstChanged, s.read(&log[s.end.Seq+int64(i)].Update))
	}
	s.link(firstChanged)
	s.end = last.Position

	// With room for one more play, a tap does not copy them all.
	s.plays = slices.Grow(s.plays, 1)
	return &state.Game{ID: last.Game, Info: last.Info, Status: last.Status, Plays: s.plays}
}

// read returns the first place that an entry changes. A mend's entries go among the earlier plays.
func (s *sheet) read(u *store.Update) (changed int) {
	if u.TapID != "" {
		s.tapIDs[u.TapID] = true
	}
	changed = len(s.plays)
	for _, seq := range u.Retracts {
		if i := slices.Index(s.seqs, seq); i >= 0 {
			s.plays = slices.Delete(s.plays, i, i+1)
			s.seqs = slices.Delete(s.seqs, i, i+1)
			changed = min(changed, i)
		}
	}
	if u.Play == nil {
		return changed
	}
	i := sort.Search(len(s.plays), func(i int) bool { return s.plays[i].Compare(u.Play.Key) > 0 })
	s.plays = slices.Insert(s.plays, i, playOf(u))
	s.seqs = slices.Insert(s.seqs, i, u.Seq)
	return min(changed, i)
}

// link has each play from some place on start where the one before it ended.
func (s *sheet) link(from int) {
	for i := from; i < len(s.plays); i++ {
		// "Play ball" follows nothing, and starts where it ends.
		s.plays[i].Before = *s.plays[max(i-1, 0)].Settled()
	}
}

// playOf restores only the parts of a play that the scorer and the journal read.
func playOf(u *store.Update) state.Play {
	play := state.Play{
		Key:                 u.Play.Key,
		Kind:                u.Play.Kind,
		Time:                u.Play.Time,
		Text:                u.Play.Text,
		Events:              u.Play.Events,
		Scoring:             u.Play.Tap,
		EndsPlateAppearance: u.Play.EndsPlateAppearance,
		After:               state.Situation{Score: u.Score},
	}
	if u.Situation == nil {
		// A tap always has its result, so only the game's last one leads nowhere.
		play.EndsGame = true
	} else {
		play.Next = []state.Situation{*u.Situation}
	}
	return play
}
