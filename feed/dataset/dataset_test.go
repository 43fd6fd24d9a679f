package dataset

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"leadoff/feed/leads"
	"leadoff/feed/recording"
	"leadoff/internal/base/textfile"
	"leadoff/internal/testkit/feedtest"
	"leadoff/state"
)

// All of these are made up.
const (
	events    = "id,TST202306010\ninfo,date,2023/06/01\nplay,1,0,penj001,00,X,S8\ndata,er,x,0\n"
	speeds    = "player_id,player_name,sprint_speed\n100001,Peña José,28.5\n100002,Roe Sam,26.1\n"
	arms      = "player_id,player_name,start_year,arm_strength\n100003,Núñez Al,2023,81.25\n"
	crosswalk = "key_mlbam,key_retro,name_first,name_last\n100001,penj001,José,Peña\n100009,,No,Retro\n"
	leadRows  = "play_id,lead_ft\nTST202306010-0-1,10.5\n"
	attempts  = "lead_ft,date,runner_id,pitcher_id,catcher_id,base,result\n11.5,4/30/2024,1,2,3,2B,CS\n16,2024-05-01,1,2,3,3B,SB\n"
	popTime   = "entity_name,entity_id,maxeff_arm_2b_3b_sba\nRoe,1,84.6\n"
)

func folder(t *testing.T, files map[string]string) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		paths = append(paths, filepath.Join(dir, name))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func games(paths []string) (d *Dataset, all []*state.Game, err error) {
	if d, err = Open(paths); err == nil {
		err = d.Games(func(game *state.Game) error { all = append(all, game); return nil }, func() {})
	}
	return d, all, err
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { out, _ := e.NewEncoder().String(text); return out }
	}
	header := func(change func(string) string) func(string) string {
		return func(text string) string {
			first, rest, _ := strings.Cut(text, "\n")
			return change(first) + "\n" + rest
		}
	}
	for name, save := range map[string]func(string) string{
		"clean":              strings.Clone,
		"byte-order mark":    encoded(unicode.UTF8BOM),
		"UTF-16":             encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, unmarked":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":       encoded(charmap.Windows1252),
		"two encodings":      strings.NewReplacer("é", "\xe9").Replace,
		"decomposed accents": norm.NFD.String,
		"decimal commas":     strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace,
		"tabs, old Mac":      strings.NewReplacer(",", "\t", "\n", "\r").Replace,
		"title":              header(func(h string) string { return "sep=,\nOur export, \"2023\n\n" + h }),
		"letter case":        header(func(h string) string { return strings.ToUpper(strings.ReplaceAll(h, "_", " ")) }),
		"blank rows":         strings.NewReplacer("\n", ",,\n\n,,,\n").Replace,
		"ids as numbers":     strings.NewReplacer("100001,", "\"100,001\",", "100003,", "100003.0,").Replace,
	} {
		paths := folder(t, map[string]string{"a": events, "b2023": save(speeds + "100004,No Speed,\n"), "c": save(arms), "d": save(crosswalk)})
		d, all, err := games(paths)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := map[state.Skill]any{}
		for _, board := range d.Leaderboards {
			got[board.Skill] = []any{board.Season, board.Values, board.Names}
		}
		want := map[state.Skill]any{
			state.SprintSpeed: []any{2023, map[int]float64{100001: 28.5, 100002: 26.1}, map[int]string{100001: "Peña José", 100002: "Roe Sam"}},
			state.ArmStrength: []any{2023, map[int]float64{100003: 81.25}, map[int]string{100003: "Núñez Al"}},
		}
		if batter := all[0].Plays[0].Before.Batter; !reflect.DeepEqual(got, want) || batter != (state.Player{ID: 100001, Name: "José Peña"}) {
			t.Errorf("%s: got %v and %v", name, got, batter)
		}
		text, _ := textfile.Decode([]byte(save(leadRows)))
		if measured, err := leads.Read("leads.csv", text); err != nil || measured["tst202306010-0-1"] != 10.5 {
			t.Errorf("%s: leads %v, %v", name, measured, err)
		}
	}
}

// zipped returns an archive. Its arguments alternate between a member's name and its text.
func zipped(t *testing.T, members ...string) string {
	t.Helper()
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for pair := range slices.Chunk(members, 2) {
		member, _ := archive.Create(pair[0])
		if _, err := member.Write([]byte(pair[1])); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestFilesAreRecognisedByContent(t *testing.T) {
	paths := folder(t, map[string]string{
		"one": zipped(t, "2023TST.EVN", events), "two": events, "three": string(feedtest.NewScript(1).Single().Document().JSON()),
		"four": arms, "five": popTime, "TST2023.ROS": "penj001,Pena,Jose,R,R,TST,OF\n", "notes.csv": "a,b\n",
	})
	d, all, err := games([]string{filepath.Dir(paths[0])})
	if err != nil || len(all) != 3 || len(d.Leaderboards) != 1 || len(d.Warnings) != 2 {
		t.Errorf("got %d games, %+v, %v", len(all), d, err)
	}
}

func TestHandsComeFromRostersInAnArchiveOrBesideIt(t *testing.T) {
	const roster = "penj001,Pena,Jose,B,L,TST,OF\r\nroe-s001,Roe,Sam,?,R,TST,P\r\n"
	for name, files := range map[string]map[string]string{
		"loose":  {"events": events, "roster": roster},
		"zipped": {"archive": zipped(t, "2023TST.EVN", events, "TST2023.ROS", roster)},
	} {
		files["ids"] = crosswalk
		_, all, err := games(folder(t, files))
		if err != nil || all[0].Hands[100001] != (state.Hands{Throws: state.Left, Bats: state.Switch}) || len(all[0].Hands) != 2 {
			t.Errorf("%s: %v, %v", name, all, err)
		}
	}
}

func TestSavantsOtherExports(t *testing.T) {
	d, err := Search(folder(t, map[string]string{
		"pop_2023": "entity_name,entity_id,maxeff_arm_2b_3b_sba,pop_2b_sba_count,pop_2b_sba\n\"Roe, Sam\",1,84.6,20,1.91\n",
		"catchers": "player_id,start_year,sb_attempts,pop_time,arm_strength\n1,2022,30,1.95,80\n2,2022,1,,79\n",
		"pitchers": "player_id,start_year,key_target_base,n_pitcher_cs_aa,n_init,n_sb,n_cs,rate_sbx,r_primary_lead,r_sec_minus_prim_lead,r_secondary_lead_sbx\n" +
			"1,2021,2B,0,\"1,200\",3,1,0.02,10.5,3.2,21.5\n1,2021,3B,0,9,0,0,0,16,5,\n",
		"runners": "player_id,start_year,runs_stolen_on_running_act,n_init,r_primary_lead\n1,2020,0,50,11.5\n",
	}))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, board := range d.Leaderboards {
		got = append(got, fmt.Sprint(board.Skill, " ", board.Season, board.Values, board.Counts))
	}
	slices.Sort(got)
	want := []string{
		"arm strength 2022 map[1:80 2:79] map[]",
		"ground allowed 2021 map[1:3.2] map[1:1200]",
		"jump allowed 2021 map[1:21.5] map[1:4]",
		"lead allowed 2021 map[1:10.5] map[1:1200]",
		"lead taken 2020 map[1:11.5] map[1:50]",
		"pop time 2022 map[1:1.95] map[1:30]",
		"pop time 2023 map[1:1.91] map[1:20]",
		"rate allowed 2021 map[1:0.02] map[1:1200]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestAttemptsWithMeasuredLeads(t *testing.T) {
	d, err := Search(folder(t, map[string]string{"attempts": attempts}))
	want := []state.MeasuredAttempt{{Season: 2024, Lead: 11.5, Safe: false, Runner: 1, Pitcher: 2, Catcher: 3}}
	if err != nil || !slices.Equal(d.Attempts, want) {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestAClubsOwnLeadsInAFolderAreIgnored(t *testing.T) {
	paths := folder(t, map[string]string{"leads.csv": "play_id,lead_ft,runner_id,result\nx,10.5,1,ball\n"})
	d, err := Search([]string{filepath.Dir(paths[0])})
	if err != nil || len(d.Attempts) != 0 || len(d.Warnings) != 1 {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestAFolderOfRecordings(t *testing.T) {
	dir := t.TempDir()
	script := feedtest.NewScript(1).Single()
	// Each is one recording session: one that got nothing, one that was cut off, and one that saw the end.
	for _, response := range [][]byte{[]byte("busy"), script.Document().JSON(), script.Outs(3).Document().With("F").JSON()} {
		w, err := recording.Create(dir, "1")
		if err != nil || errors.Join(w.Record(response, "", time.Now()), w.Close()) != nil {
			t.Fatal(err)
		}
	}
	d, all, err := games([]string{dir})
	if err != nil || len(all) != 2 || all[0].Status.Over() == all[1].Status.Over() || !strings.Contains(d.Warnings[0], "no valid response") {
		t.Errorf("got %d games, %+v, %v", len(all), d, err)
	}
}

func TestBadFilesNameTheirPlaceAndCause(t *testing.T) {
	archive := zipped(t, "2023TST.EVN", events)
	for text, want := range map[string]string{
		"":      "it is empty",
		"a,b\n": "line 1: not Retrosheet events",
		popTime: "line 1: this is Savant's pop time export",
		"Title\nplayer_id,competitive_runs\n1,2\n":                    "line 2: missing column sprint_speed",
		"key_retro,name_last\nx,y\n":                                  "line 1: missing column key_mlbam",
		strings.Replace(speeds, "26.1", "fast", 1):                    `line 3: sprint_speed "fast" is not a number`,
		strings.Replace(speeds, "26.1", "261", 1):                     "line 3: sprint_speed 261 is outside",
		strings.Replace(speeds, "26.1", "26,1", 1):                    "line 3: 4 cells under 3 columns",
		strings.Replace(speeds, "100002", "1.5", 1):                   `line 3: player_id "1.5"`,
		strings.Replace(speeds, "Peña", `"Peña`, 1):                   "line 2: a quotation mark is not closed",
		speeds[:len(speeds)-8]:                                        "line 3: the file is cut short",
		archive[:len(archive)/2]:                                      "open archive, which may be cut short",
		zipped(t, "README", "hello"):                                  "the archive has no Retrosheet event files",
		strings.Replace(attempts, "CS", "out", 1):                     `line 2: result "out" is not SB or CS`,
		"player_id,net_act_plus,n_init,r_primary_lead\n1,0,many,11\n": `line 2: n_init "many" is not a whole number`,
		`{"dates":[]}`: "not a Stats API game document",
	} {
		if _, _, err := games(folder(t, map[string]string{"bad": text, "good": events})); err == nil || !strings.Contains(err.Error(), "bad: "+want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := leads.Read("leads.csv", []byte(leadRows+"tst202306010-0-1,11\n")); err == nil || !strings.Contains(err.Error(), "leads.csv: line 3: play") {
		t.Errorf("two leads for one play: %v", err)
	}
}

func TestEveryTableSaysWhichColumnsItUsed(t *testing.T) {
	paths := folder(t, map[string]string{
		"2023TST.EVN":  events,
		"ids.csv":      "key_retro,key_mlbam,birth_year\nroe-s001,100001,1999\n,100002,2000\n",
		"speeds.csv":   "player_id,Sprint Speed,team\n100001,27.5,AZ\n",
		"attempts.csv": attempts,
	})
	d, _, err := games(paths)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		"ids.csv":      "Columns used: key_retro, key_mlbam. Ignored: birth_year. Left out 1 row with no id or no value.",
		"speeds.csv":   "Columns used: player_id, Sprint Speed. Ignored: team.",
		"attempts.csv": "Columns used: ",
	} {
		if got := d.Summaries[filepath.Join(filepath.Dir(paths[0]), file)]; !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q", file, got)
		}
	}
}
