package recording

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/virtualtime"
	"leadoff/state"
)

// played returns when each frame was delivered, and how many plays it had.
func played(t *testing.T, player Player, path string, since time.Time) (frames []string) {
	t.Helper()
	r, err := One(path, 0)
	if err != nil {
		t.Fatal(err)
	}
	virtualtime.Test(t, func(t *testing.T) {
		start := time.Now()
		if err := player.Play(t.Context(), r.Frames, since, func(a state.Answer) {
			if a.Game != nil {
				frames = append(frames, fmt.Sprintf("%s:%d", time.Since(start).Round(time.Second), len(a.Game.Plays)))
			}
		}); err != nil {
			t.Fatal(err)
		}
	})
	return frames
}

func TestADocumentIsPlayedAtItsOwnPace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "game.json")
	if err := os.WriteFile(path, feedtest.NewScript(1).Single().Throw(1).Pitches("B").Document().JSON(), 0o600); err != nil {
		t.Fatal(err)
	}
	single := time.Date(2025, 6, 1, 17, 0, 15, 0, time.UTC)
	for name, c := range map[string]struct {
		player Player
		since  time.Time
		want   string
	}{
		"as it happened": {Player{Speed: 1}, time.Time{}, "0s:1 10s:2 25s:3 40s:4 55s:4"},
		"five times":     {Player{Speed: 5}, time.Time{}, "0s:1 2s:2 5s:3 8s:4 11s:4"},
		"from an at-bat": {Player{Speed: 1, FromAtBat: 1}, time.Time{}, "0s:2 15s:3 30s:4 45s:4"},
		"resumed":        {Player{Speed: 1}, single, "0s:2 15s:3 30s:4 45s:4"},
		"already played": {Player{Speed: 1}, single.Add(time.Hour), "0s:4"},
	} {
		if got := strings.Join(played(t, c.player, path, c.since), " "); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestARecordingIsPlayedBackEvenIfCutShort(t *testing.T) {
	dir, s := t.TempDir(), feedtest.NewScript(1).Single()
	first, second := s.Document(), s.Throw(1).Document()
	first.Stamp = time.Date(1999, 6, 1, 17, 0, 0, 0, time.UTC)
	second.Stamp = first.Stamp.Add(time.Hour)
	w, err := Create(dir, "1")
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Record(first.JSON(), "", time.Now()), w.Record([]byte("<html>"), "", time.Now()),
		w.Record(feedtest.Patch(first, second), "19990601_170000", time.Now()), w.Close()); err != nil {
		t.Fatal(err)
	}
	if got := played(t, Player{Speed: 1}, dir, time.Time{}); !slices.Equal(got, []string{"0s:2", "3m0s:3"}) {
		t.Errorf("the whole recording gives %v", got)
	}
	info, _ := os.Stat(w.file.Name())
	if err := os.Truncate(w.file.Name(), info.Size()-60); err != nil {
		t.Fatal(err)
	}
	if got := played(t, Player{Speed: 1}, dir, time.Time{}); !slices.Equal(got, []string{"0s:2"}) {
		t.Errorf("the cut recording gives %v", got)
	}
}
