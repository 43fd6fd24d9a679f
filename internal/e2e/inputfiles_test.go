//go:build unix

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// eventGame is a made-up Retrosheet game of four lines, with its play on the third.
func eventGame(pitches, event string) string {
	return "id,HEN201605010\ninfo,date,2016/05/01\nplay,1,0,abat0001,??," + pitches + "," + event + "\ndata,er,hpit0001,0\n"
}

func TestPlaysPrintsTheWholeTableOrNothing(t *testing.T) {
	t.Parallel()
	withOneUnreadable := func(goodGames int) string {
		return writeFile(t, "2016HEN.EVA", []byte(strings.Repeat(eventGame("X", "63-/G"), goodGames)+eventGame("X", "ZAP")))
	}

	stdout, stderr, status := leadoff(t, "plays", withOneUnreadable(99))
	if status != 0 || strings.Count(stdout, "\n") != 100 || strings.Count(stderr, "2016HEN.EVA: line 399: ") != 1 {
		t.Errorf("with 1 game in 100 unreadable: exit %d, %d lines, %q", status, strings.Count(stdout, "\n"), stderr)
	}
	stdout, stderr, status = leadoff(t, "plays", withOneUnreadable(98))
	if status != 1 || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, "2016HEN.EVA: line 395: ") {
		t.Errorf("with 1 game in 99 unreadable: exit %d, %d bytes, %q", status, len(stdout), stderr)
	}
}

func TestCommandsSayWhyAFileGaveNothing(t *testing.T) {
	t.Parallel()
	noPitches := writeFile(t, "1985HEN.EVN", []byte(eventGame("", "63")))
	series := writeFile(t, "2016WS.EVE", []byte(eventGame("X", "63")))
	playByPlay := writeFile(t, "playByPlay.json", []byte(`{"allPlays":[]}`))
	const named = "it is a playByPlay answer"
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"plays " + noPitches, 0, "no pitches are recorded"},
		{"fit " + noPitches, 1, "no pitches are recorded.\nleadoff: every game among the inputs was left out"},
		{"fit " + series, 1, "for postseason or all-star play"},
		{"validate " + filepath.Dir(playByPlay), 1, named},
		{"trace " + playByPlay, 1, named},
		{"replay --listen 127.0.0.1:0 " + playByPlay, 1, named},
	} {
		if _, stderr, status := leadoff(t, strings.Fields(c.args)...); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("leadoff %s: exit %d, %q; want exit %d, %q", c.args, status, stderr, c.status, c.want)
		}
	}
}
