//go:build unix

package e2e

import (
	"net"
	"path/filepath"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/frozen"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/internal/testkit/redistest"
)

func TestBadInputGetsOneLineAndAFailure(t *testing.T) {
	t.Parallel()
	occupied, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer occupied.Close()
	game := feedtest.NewScript(1).Single().Document().JSON()
	good, cut := must.TempFile(t, "good.json", game), must.TempFile(t, "cut.json", game[:99])
	serve := "serve --listen 127.0.0.1:0 --feed-url " + feedtest.NewServer(t).URL
	for args, want := range map[string]string{
		"trace " + cut: "cut.json: the JSON is cut short",
		"trace " + must.TempFile(t, "empty.json", nil):                      "empty.json: it is empty",
		"trace " + must.TempFile(t, "cut.json.gz", []byte{0x1f, 0x8b, 8}):   "cut.json.gz: unpack gzip",
		"replay " + must.TempFile(t, "other.json", []byte(`{"dates": []}`)): "other.json: not a Stats API game document",
		"replay missing.json":                            "missing.json: no such file",
		"replay --speed 0 " + good:                       "--speed",
		"report 5":                                       "no such game",
		"report --out r.xlsx " + good:                    "cannot write .xlsx",
		"report --from 6/1/2025 " + good:                 "must be YYYY-MM-DD",
		"report --from 2025-06-02 --to 2025-06-01":       "is before the first",
		"report --team SEA " + good:                      "found no game of SEA",
		"report " + good + " " + good:                    "in an earlier file too",
		"report --leads " + good + " " + good:            "missing column play_id",
		"report " + t.TempDir():                          "holds no recorded games or logs",
		"report":                                         "there is no store here",
		"games --date today":                             "must be YYYY-MM-DD",
		"card --out card.pdf " + good:                    "cannot write .pdf",
		"card --team NYY":                                "give --team and --date",
		"card --catcher Otani " + good:                   "is not a player the model knows",
		"card --team SEA " + good:                        "NYY at BOS",
		"advise --count 4-2":                             "impossible count 4-2",
		"advise --count full":                            "impossible count",
		"advise --outs 3":                                "impossible outs",
		"advise --disengagements 3":                      "impossible disengagements",
		"advise --runner Otani":                          "did you mean Shohei Ohtani",
		"advise --model " + good:                         "not a Leadoff model",
		"advise --disengagement-limit 5":                 "must be 2, 1, none or auto",
		"advise --inning 9 --half bottom --score-diff 1": "the game is over",
		"advise --throws both-ish":                       "must be L, R or S",
		"advise --batter Otani":                          "the batter: runner \"Otani\"",
		"advise --steal-time 35":                         "3.1 to 4.0 s is usual",
		"advise --pop-time NaN":                          "1.9 to 2.4 s is usual",
		"table --delivery-time 0.2":                      "1.2 to 1.7 s is usual",
		"advise --batch missing.csv":                     "missing.csv: no such file",
		"advise --json --batch " + good:                  "cannot be used with --json",
		"advise --batch " + must.TempFile(t, "rows.csv", []byte("outs\n1\n3\n")): "rows.csv: line 3: impossible outs",
		"update default " + good:                                                     "--out must name a file",
		"update default --out model.json":                                            "nothing to add",
		"update default --out model.json " + cut:                                     "cut.json: the JSON is cut short",
		"update missing.json " + good:                                                "missing.json: no such file",
		"update paper --out model.json " + good:                                      "has no players and cannot be updated",
		"update " + frozen.Path("v1", "model.json.gz") + " --out model.json " + good: "version 1 model",
		"table --mode best":                                                          "--mode must be one of",
		"fit " + good:                                                                "no finished regular-season game",
		"fit --out nowhere/model " + good:                                            "nowhere/model: no such file",
		serve + " --game 7":                                                          "game 7: the Stats API knows no such game",
		serve + " --team XYZ":                                                        "unknown team",
		serve + " --role pusher":                                                     "needs --redis",
		serve + " --redis redis://" + redistest.Address(redistest.FreePort(t)): "connect to Redis",
		"demo --listen " + occupied.Addr().String():                            "address already in use",
		"demo --listen 0.0.0.0:0":                                              "needs --read-token",
		"demo --listen 127.0.0.1:0 --read-token x":                             "at least 16",
	} {
		stdout, stderr, status := program.Run(t, strings.Fields(args)...)
		if status == 0 || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
			t.Errorf("leadoff %s: exit %d, %q; want %q", args, status, stdout+stderr, want)
		}
	}
}

// eventGame returns a made-up Retrosheet game of four lines, with its play on the third.
func eventGame(pitches, event string) string {
	return "id,HEN201605010\ninfo,date,2016/05/01\nplay,1,0,abat0001,??," + pitches + "," + event + "\ndata,er,hpit0001,0\n"
}

func TestPlaysPrintsTheWholeTableOrNothing(t *testing.T) {
	t.Parallel()
	withUnreadable := func(badGames int) string {
		return must.TempFile(t, "2016HEN.EVA", []byte(strings.Repeat(eventGame("X", "63-/G"), 80)+strings.Repeat(eventGame("X", "ZAP"), badGames)))
	}

	stdout, stderr, status := program.Run(t, "plays", withUnreadable(1))
	if status != 0 || strings.Count(stdout, "\n") != 81 || strings.Count(stderr, "2016HEN.EVA: line 323: ") != 1 {
		t.Errorf("with 1 game in 81 unreadable: exit %d, %d lines, %q", status, strings.Count(stdout, "\n"), stderr)
	}
	stdout, stderr, status = program.Run(t, "plays", withUnreadable(4))
	if status != 1 || stdout != "" || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, "2016HEN.EVA: line 323: ") {
		t.Errorf("with 4 games in 84 unreadable: exit %d, %d bytes, %q", status, len(stdout), stderr)
	}
}

func TestCommandsSayWhatTheyMadeOfATable(t *testing.T) {
	t.Parallel()
	game := must.TempFile(t, "game.json", feedtest.NewScript(1).WithPlayIDs().Single().Throw(1).Outs(3).Document().With("F").JSON())
	table := func(text string) string { return must.TempFile(t, "table.csv", []byte(text)) }
	for want, args := range map[string][]string{
		"Columns used: runner. Ignored: note. Warning: unknown to the model, so treated as league average: id 20001.": {
			"advise", "--batch", table("runner,note\n20001,a\n682998,b\n"),
		},
		"Columns used: play_id, lead_ft. Ignored: none. Warning: no lead matches": {"report", game, "--leads", table("play_id,lead_ft\nother,11\n")},
		"Columns used: playId, Lead. Ignored: by. Leads that match a play of these games: 1 of 2.": {
			"report", game, "--leads", table("playId,Lead,by\nplay-1-2,11,Al\nother,12,Bo\n"),
		},
		"Columns used: key_retro, key_mlbam. Ignored: born.": {"plays", game, table("key_retro,key_mlbam,born\nabat0001,100001,1999\n")},
	} {
		if _, stderr, status := program.Run(t, args...); status != 0 || !strings.Contains(stderr, "table.csv: "+want) {
			t.Errorf("%s: exit %d, %q", args[0], status, stderr)
		}
	}
}

func TestCommandsSayWhyAFileGaveNothing(t *testing.T) {
	t.Parallel()
	noPitches := must.TempFile(t, "1985HEN.EVN", []byte(eventGame("", "63")))
	series := must.TempFile(t, "2016WS.EVE", []byte(eventGame("X", "63")))
	playByPlay := must.TempFile(t, "playByPlay.json", []byte(`{"allPlays":[]}`))
	const wrongKind = "it is a playByPlay response"
	for _, c := range []struct {
		args   string
		status int
		want   string
	}{
		{"plays " + noPitches, 0, "no pitches are recorded"},
		{"fit " + noPitches, 1, "no pitches are recorded.\nleadoff: every game among the inputs was left out"},
		{"fit " + series, 1, "as postseason or all-star play"},
		{"validate " + filepath.Dir(playByPlay), 1, wrongKind},
		{"trace " + playByPlay, 1, wrongKind},
		{"replay --listen 127.0.0.1:0 " + playByPlay, 1, wrongKind},
	} {
		if _, stderr, status := program.Run(t, strings.Fields(c.args)...); status != c.status || !strings.Contains(stderr, c.want) {
			t.Errorf("leadoff %s: exit %d, %q; want exit %d, %q", c.args, status, stderr, c.status, c.want)
		}
	}
}
