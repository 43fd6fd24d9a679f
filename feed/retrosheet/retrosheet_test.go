package retrosheet

import (
	"fmt"
	"strings"
	"testing"
)

// gameText returns a game with these info records, from line 3, and then these plays.
func gameText(info, plays string) string {
	var text strings.Builder
	text.WriteString("id,TST201605010\ninfo,date,2016/05/01\n")
	for record := range strings.FieldsSeq(info) {
		fmt.Fprintf(&text, "info,%s\n", record)
	}
	for play := range strings.FieldsSeq(plays) {
		fmt.Fprintf(&text, "play,1,0,aaaa001,??,%s\n", play)
	}
	return text.String() + "data,er,pppp001,0\n"
}

func scan(t *testing.T, name, text string) []Account {
	t.Helper()
	var accounts []Account
	err := Scan(name, []byte(text), nil, func(account Account) error {
		accounts = append(accounts, account)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return accounts
}

func TestScanContinuesAfterAnUnreadableGame(t *testing.T) {
	accounts := scan(t, "game.EVN", gameText("", "X,ZAP X,POW")+gameText("", "X,8")+"\x1a")
	if len(accounts) != 2 || accounts[1].Err != nil || len(accounts[1].Game.Plays) != 1 {
		t.Fatalf("got %+v", accounts)
	}
	if err := accounts[0].Err; err == nil || !strings.HasPrefix(err.Error(), `game.EVN: line 3: event "ZAP"`) {
		t.Errorf("the first game's error is %v", err)
	}
}

func TestAnAccountReportsMissingPitches(t *testing.T) {
	const complete = "line 1: "
	for text, want := range map[string]string{
		gameText("pitches,none", ",63"):         "line 1: no pitches are recorded",
		gameText("pitches,count", "X,63"):       "line 1: no pitches are recorded",
		gameText("pitches,none", ",ZAP"):        "line 1: no pitches are recorded",
		gameText("", ",S8 1,63"):                "line 1: no pitches are recorded",
		gameText("", "X,63 ,HR/7 ,63"):          "line 4: some pitches are missing",
		gameText("pitches,pitches", "??,K X,8"): "line 4: some pitches are missing",
		gameText("", "X,S8 B,SB2 B.2,HR.2-H"):   "line 5: some pitches are missing",
		"id,TST201605010\nline,0,0,1\n":         "line 1: only a box score is recorded",

		gameText("", "X,8 ,IW ,BK.1-2 ,NP VVVV,IW"): complete,
		gameText("", "X,8 N,C/E2 ,SB2 ,C/E2"):       complete,
		gameText("", "CC,NP CC.A,K"):                complete,
	} {
		account := scan(t, "game.EVN", text)[0]
		if got := fmt.Sprintf("line %d: %s", account.Line, account.Lack); got != want || want == complete && account.Err != nil {
			t.Errorf("got %q and %v, want %q, for\n%s", got, account.Err, want, text)
		}
	}
}

func TestAMissingGameTypeIsInferredFromTheFileNameAndTeams(t *testing.T) {
	for _, c := range []struct {
		file     string
		info     string
		regular  bool
		inferred bool
	}{
		{file: "2016WS.EVE", inferred: true},
		{file: "data/october.eve.gz", inferred: true},
		{file: "post.zip: 2016ALD1.EVA", inferred: true},
		{file: "data/2016NLCS.txt", inferred: true},
		{file: "2016AS.EVE", info: "gametype,", inferred: true},
		{file: "game.txt", info: "visteam,ALS hometeam,NLS", inferred: true},
		{file: "2016CHN.EVN", info: "gametype,worldseries"},
		{file: "games.EVE", info: "gametype,Regular", regular: true},
		{file: "2016WS/2016WAS.EVN", regular: true},
		{file: "2016eve.zip: 2016ANA.EVA", regular: true},
		{file: "1961WS2.EVA", regular: true},
	} {
		account := scan(t, c.file, gameText(c.info, "X,8"))[0]
		if account.Game.RegularSeason != c.regular || account.TypeInferred != c.inferred {
			t.Errorf("%+v: regular is %t, and inferred %t", c, account.Game.RegularSeason, account.TypeInferred)
		}
	}
}
