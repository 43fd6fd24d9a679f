package dataset

import (
	"path/filepath"
	"strings"
	"testing"

	"leadoff/state"
)

// All of these are made up.
const (
	boxScoreText = "id,HEN201605010\nversion,3\ninfo,date,2016/05/01\nstat,bline,abat0001,0,1,1,1\nline,0,0\n"
	gameLogText  = `"20160501","0","Sun","OWL","NL",1,"HEN","NL",1,3,4` + "\n"
	playsCSVText = "gid,event,inning,top_bot,vis_home\nHEN201605010,63,1,0,0\n"
	rankingsText = "player_name,player_id,year,xwoba,sprint_speed,arm_strength\nFay,600002,2016,55,88,97\nBo,600003,2016,40,12,35\n"
)

func TestOtherFilesAreRefusedByNameAndIgnoredInAFolder(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"2016.EBN", boxScoreText, "it holds Retrosheet's box scores, which have no plays; get the season's event files"},
		{"2016box.zip", zipped(t, "TEAM2016", "HEN,N,Hen,Hens\n", "2016.EBA", boxScoreText), "it holds Retrosheet's box scores"},
		{"1950.zip", zipped(t, "1950.EDA", events), "it holds Retrosheet's deduced games"},
		{"gl2016.txt", gameLogText, "it is a Retrosheet game log"},
		{"gl2016.zip", zipped(t, "gl2016.txt", gameLogText), "it holds a Retrosheet game log"},
		{"notes.xlsx", zipped(t, "xl/workbook.xml", "<workbook/>"), "the archive has no Retrosheet event files"},

		{"2016plays.csv", playsCSVText, "it is one of Retrosheet's CSV downloads, which Leadoff does not read; get the season's event files"},
		{"2016csvs.zip", zipped(t, "2016plays.csv", playsCSVText), "it holds one of Retrosheet's CSV downloads"},
		{"gameinfo.csv", "gid,visteam,hometeam\nHEN201605010,OWL,HEN\n", "Retrosheet's CSV downloads"},
		{"batting.csv", "gid,id,team,b_lp\nHEN201605010,abat0001,OWL,1\n", "Retrosheet's CSV downloads"},
		{"allplayers.csv", "id,last,first,bat,throw,team\nabat0001,Batter,A,R,R,OWL\n", "Retrosheet's CSV downloads"},
		{"staff.csv", "id,name\n1,Sam\n", "not Retrosheet events"},

		{"playByPlay.json", `{"allPlays":[]}`, "it is a playByPlay response"},
		{"timestamps.json", `["20250601_170000"]`, "it is a list of a game's timestamps"},

		{"savant_data.csv", "pitch_type,game_date,release_speed\nFF,2016-05-01,95.1\n", "it is Savant's search export"},
		{"framing.csv", "player_id,n_called_pitches\n1,900\n", "missing column sprint_speed, arm_strength or pop_2b_sba"},
		{"teams.csv", "team_id,competitive_runs,avg_sprint_speed\n147,900,27.1\n", "missing column player_id, sprint_speed"},
		{"early.csv", "player_id,sprint_speed\n", "the export is empty"},
		{"batters.csv", rankingsText, "Savant's percentile rankings"},
		{"runners.csv", "player_id,xba,sprint_speed\n1,60.0,28.0\n2,,\n", "Savant's percentile rankings"},
		{"pitchers.csv", "player_id,xera,arm_strength\n1,60,85\n", "Savant's percentile rankings"},
		{"percentile_rankings.csv", "player_id,arm_strength\n1,85\n", "Savant's percentile rankings"},
	} {
		path := folder(t, map[string]string{c.name: c.text})[0]
		says := func(message string) bool {
			return strings.Contains(message, c.name+": ") && strings.Contains(message, c.want)
		}
		if _, err := Search([]string{path}); err == nil || !says(err.Error()) {
			t.Errorf("%s by name: got %v, want %q", c.name, err, c.want)
		}
		if _, err := Open([]string{filepath.Dir(path)}); err == nil || !says(err.Error()) {
			t.Errorf("%s alone in a folder: got %v, want %q", c.name, err, c.want)
		}

		dir := filepath.Dir(folder(t, map[string]string{c.name: c.text, "2023TST.EVN": events})[0])
		d, all, err := games([]string{dir})
		if err != nil || len(all) != 1 || len(d.Leaderboards) != 0 || len(d.Warnings) != 1 || !says(d.Warnings[0]) {
			t.Errorf("%s beside a game: got %d games, %+v, %v", c.name, len(all), d, err)
		}
	}
}

func TestACustomLeaderboardIsNotMistakenForPercentiles(t *testing.T) {
	d, err := Search(folder(t, map[string]string{"stats.csv": "player_id,year,xwoba,sprint_speed\n1,2016,.350,28.0\n"}))
	if err != nil || len(d.Leaderboards) != 1 || d.Leaderboards[0].Skill != state.SprintSpeed || d.Leaderboards[0].Values[1] != 28 {
		t.Errorf("got %+v, %v", d, err)
	}
}
