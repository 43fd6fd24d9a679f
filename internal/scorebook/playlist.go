package scorebook

import (
	"slices"
	"sort"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"leadoff/state"
	"leadoff/state/store"
)

// playList is the plays in a hand-scored log, as far as it has been read. Every tap that made
// a play has one entry there, which holds the situation that it led to.
type playList struct {
	// end is the position of the last entry read.
	end   store.Position
	plays []state.Play
	// seqs has the number of each play's entry.
	seqs []int64
	// tapIDs has the id of every tap in the log, undone or not.
	tapIDs map[string]bool
	// actions are those that stand, oldest first. An older log has none for the plays that come before them.
	actions []state.Action
}

// game reads the new entries of a log, which must not be empty, and returns the game that it
// describes. Appending a play to that game does not change the list.
func (l *playList) game(log []store.Entry) *state.Game {
	last := log[len(log)-1]
	if last.Epoch != l.end.Epoch || last.Seq < l.end.Seq {
		// The log has been replaced, or was never read, so start from its first entry.
		*l = playList{tapIDs: map[string]bool{}}
	}
	firstChanged := len(l.plays)
	for i := range log[l.end.Seq:] {
		firstChanged = min(firstChanged, l.read(&log[l.end.Seq+int64(i)].Update))
	}
	l.link(firstChanged)
	l.end = last.Position

	// With room for one more play, a tap does not copy them all.
	l.plays = slices.Grow(l.plays, 1)
	return &state.Game{ID: last.Game, Info: last.Info, Status: last.Status, Plays: l.plays, Scorekeeping: last.Scorekeeping}
}

// read applies an entry to the list, and returns the index of the first play that it changes.
// An edit's entries are inserted among the earlier plays.
func (l *playList) read(u *store.Update) (changed int) {
	if u.TapID != "" {
		l.tapIDs[u.TapID] = true
	}
	l.readAction(u)
	changed = len(l.plays)
	for _, seq := range u.Retracts {
		if i := slices.Index(l.seqs, seq); i >= 0 {
			l.plays = slices.Delete(l.plays, i, i+1)
			l.seqs = slices.Delete(l.seqs, i, i+1)
			changed = min(changed, i)
		}
	}
	if u.Play == nil {
		return changed
	}
	i := sort.Search(len(l.plays), func(i int) bool { return l.plays[i].Compare(u.Play.Key) > 0 })
	l.plays = slices.Insert(l.plays, i, playOf(u))
	l.seqs = slices.Insert(l.seqs, i, u.Seq)
	return min(changed, i)
}

func (l *playList) readAction(u *store.Update) {
	if u.Scorekeeping == nil {
		// An older Leadoff wrote this entry, and did not say what it did to the plays.
		l.actions = nil
		return
	}
	switch action := u.Scorekeeping.Action; {
	case action.Seq != u.Seq:
		// Its first entry has been read already.
	case action.Kind == state.UndoAction:
		l.actions = slices.DeleteFunc(l.actions, func(other state.Action) bool { return other.Seq == action.Undoes })
	default:
		l.actions = append(l.actions, action)
	}
}

// link makes each play, from this index on, start where the one before it ended.
func (l *playList) link(from int) {
	for i := from; i < len(l.plays); i++ {
		// "Play ball" follows nothing, and starts where it ends.
		l.plays[i].Before = *l.plays[max(i-1, 0)].Settled()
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
		// A tap always includes its result, so only the game's last play has no next situation.
		play.EndsGame = true
	} else {
		play.Next = []state.Situation{*u.Situation}
	}
	return play
}

// maxCachedGames is how many games' plays stay in memory between taps. Any other game is
// read from its log again.
const maxCachedGames = 32

// playListCache holds the lists of the games that were tapped most recently. Its zero value is empty.
type playListCache struct {
	mu     sync.Mutex
	byGame *simplelru.LRU[string, *playList]
}

// take removes a game's list and returns it, so that no two taps use it at once. It returns
// an empty list for a game that is not cached.
func (c *playListCache) take(game string) *playList {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byGame == nil {
		// Only a size below one is an error.
		c.byGame, _ = simplelru.NewLRU[string, *playList](maxCachedGames, nil)
	}
	list, cached := c.byGame.Peek(game)
	if !cached {
		return &playList{}
	}
	c.byGame.Remove(game)
	return list
}

// put returns a list that was taken, unless it is empty.
func (c *playListCache) put(game string, list *playList) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(list.plays) > 0 {
		c.byGame.Add(game, list)
	}
}
