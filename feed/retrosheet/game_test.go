package retrosheet

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"leadoff/state"
)

// opening is a made-up game up to a leadoff single, on lines 1 to 9.
const opening = `id,TST202306010
info,date,2023/06/01
start,aaaa001,"Runner, One",0,1,7
start,bbbb001,"Batter Two",0,2,8
start,pppp001,"Pitcher",1,0,1
start,cccc001,"Catcher",1,9,2
com,"an "unbalanced quote

play,1,0,aaaa001,00,X,S8
`

func readPlays(records string) (plays []state.Play, err error) {
	err = Read("game.EVN", []byte(opening+records+"\ndata,er,pppp001,0\n"), Crosswalk{"aaaa001": {ID: 1}}, func(game *state.Game) error {
		plays = game.Plays[1:]
		return nil
	})
	return plays, err
}

func TestEvents(t *testing.T) {
	for event, want := range map[string]string{ // bases, outs, runs, and whether the batter is done
		"64(1)3/GDP": "--- 2 0 true", "64(1)/FO": "1-- 1 0 true", "8(B)3(1)/LDP": "--- 2 0 true", "63.1-2": "-2- 1 0 true",
		"HR/F7.1-H": "--- 0 2 true", "DGR.1-3": "-23 0 0 true", "S9.1X3(95);B-2": "-2- 1 0 true", "W.1-2": "12- 0 0 true",
		"K+SB2": "-2- 1 0 true", "K+CS2(26)/DP": "--- 2 0 true", "K+WP.1-2;B-1": "12- 0 0 true", "6E3.1-3": "1-3 0 0 true",
		"SB2.1-3(E2/TH)": "--3 0 0 false", "PO1(E1/TH).1-2": "-2- 0 0 false", "POCS2(136)": "--- 1 0 false", "FLE5": "1-- 0 0 false",
		"CS2(2E4)": "-2- 0 0 false", "FC6.1X2(6E4)": "12- 0 0 true", "S7.1X3(E7/TH)(25)": "1-- 1 0 true",
	} {
		plays, err := readPlays("play,1,0,bbbb001,00,X," + event)
		if err != nil {
			t.Errorf("%s: %v", event, err)
			continue
		}
		if p := plays[0]; fmt.Sprint(p.After.Bases(), p.After.Outs, p.Runs(), p.EndsPlateAppearance) != want {
			t.Errorf("%s: got %s %d %d %t, want %s", event, p.After.Bases(), p.After.Outs, p.Runs(), p.EndsPlateAppearance, want)
		}
	}
}

func TestRecordsInsideAPlateAppearanceRepeatItsPitches(t *testing.T) {
	plays, err := readPlays(`play,1,0,bbbb001,11,B1C,NP
sub,rrrr001,"Pinch Runner",0,1,12
sub,qqqq001,"Reliever",1,0,1
play,1,0,bbbb001,21,B1C.V+1>*B,SB2
play,1,0,bbbb001,32,B1C.V+1>*B.FFS+2,K`)
	var got []string
	for _, p := range plays {
		s := p.Before
		got = append(got, fmt.Sprintf("%s %d-%d d%d %s%s/%s", p.Kind, s.Balls, s.Strikes, s.Disengagements, s.First.Name, s.Second.Name, s.Pitcher.Name))
	}
	want := `pitch 0-0 d0 Runner, One/Pitcher
pickoff 1-0 d0 Runner, One/Pitcher
pitch 1-0 d1 Runner, One/Pitcher
automatic 1-1 d1 Pinch Runner/Reliever
catcher_throw 2-1 d1 Pinch Runner/Reliever
pitch 2-1 d1 Pinch Runner/Reliever
pitch 3-1 d0 Pinch Runner/Reliever
pitch 3-2 d0 Pinch Runner/Reliever
pitch 3-2 d0 Pinch Runner/Reliever`
	if err != nil || strings.Join(got, "\n") != want {
		t.Fatalf("got %v:\n%s", err, strings.Join(got, "\n"))
	}
	if steal := plays[5]; !steal.Going || !steal.Has(state.Steal, state.First) || plays[0].Before.First.ID != 1 || steal.Before.First.ID >= 0 {
		t.Errorf("the steal is %+v", steal)
	}
}

func TestSubstitutesEnterTheLineup(t *testing.T) {
	plays, err := readPlays("sub,rrrr001,Pinch Runner,0,1,12\nsub,hhhh001,Pinch Hitter,0,2,11\nplay,1,0,hhhh001,00,X,8")
	if err != nil {
		t.Fatal(err)
	}
	if s := plays[0].Before; s.Batter.Name != "Pinch Hitter" || s.OnDeck.Hitters()[7].Name != "Pinch Runner" {
		t.Errorf("%v is up, and then %v", s.Batter, s.OnDeck.Hitters())
	}
}

func TestThirdThrowIsAForcedBalk(t *testing.T) {
	if plays, err := readPlays("play,1,0,bbbb001,00,111,BK.1-2"); err != nil || !plays[2].Has(state.ForcedBalk, state.First) {
		t.Errorf("got %+v, %v", plays, err)
	}
}

func TestRareStealsAndPickoffsAreCredited(t *testing.T) {
	for event, want := range map[string]state.Event{
		"BK.1-2(SB2)": {Kind: state.Steal},
		"PO1(13)":     {Kind: state.PickedOff, ByPitcher: true},
		"PO1(23)":     {Kind: state.PickedOff},
		"POCS2(13E6)": {Kind: state.PickedOff, Going: true, SafeOnError: true, ByPitcher: true},
	} {
		plays, err := readPlays("play,1,0,bbbb001,00,B," + event)
		if err != nil {
			t.Fatal(err)
		}
		want.Runner = plays[0].Before.First
		want.From = state.First
		if got := plays[0].Events; len(got) != 1 || got[0] != want {
			t.Errorf("%s: got %+v, want %+v", event, got, want)
		}
	}
}

func TestRadjPlacesARunnerInTheNextHalf(t *testing.T) {
	plays, err := readPlays("play,1,0,bbbb001,00,X,64(1)3\nplay,1,0,aaaa001,00,X,8\nradj,cccc001,2\nplay,1,1,pppp001,00,X,S9.2-H")
	if err != nil || plays[2].Before.Second.Name != "Catcher" || plays[2].After.Score.Home != 1 {
		t.Errorf("got %+v, %v", plays, err)
	}
}

func TestHostsWhoBatFirstBatInTheTop(t *testing.T) {
	const plays = `play,1,1,h1,00,X,HR
play,1,1,h2,00,X,8
play,1,1,h3,00,X,8
play,1,1,h4,00,X,8
play,1,0,v1,00,X,8
data,er,x,0
`
	for _, info := range []string{"info,htbf,true\n", ""} {
		var game *state.Game
		text := "id,HEN201605010\ninfo,visteam,OWL\ninfo,hometeam,HEN\ninfo,date,2016/05/01\n" + info + plays
		err := Read("game.EVA", []byte(text), nil, func(read *state.Game) error {
			game = read
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprint(game.Plays[0].Before.Half, " ", game.Plays[4].Before.Half, " ", game.Away.Name, " ", game.Score().Away)
		if want := "top bottom HEN 1"; got != want {
			t.Errorf("with %q: got %s, want %s", info, got, want)
		}
	}
}

func TestHalfInningsCannotGoBack(t *testing.T) {
	const threeOuts = "play,%s,x,00,X,8\nplay,%[1]s,x,00,X,8\nplay,%[1]s,x,00,X,8\n"
	_, err := readPlays(fmt.Sprintf(threeOuts, "1,0") + fmt.Sprintf(threeOuts, "1,1") + "play,1,0,x,00,X,8")
	if err == nil || !strings.Contains(err.Error(), "line 16: the top of inning 1 comes after the bottom of inning 1") {
		t.Errorf("got %v", err)
	}
}

func TestBadRecordsNameTheirLine(t *testing.T) {
	for record, want := range map[string]string{
		"play,1,0,bbbb001,00,X":         "needs 7 fields",
		"play,x,0,bbbb001,00,X,8":       `inning "x"`,
		"play,1,0,bbbb001,00,Z,8":       "unknown code 'Z'",
		"play,1,0,bbbb001,00,X,ZAP":     `unknown play "ZAP"`,
		"play,1,0,bbbb001,00,X,S8.1-9":  "unknown advance",
		"play,1,0,bbbb001,00,B,SB3":     "no runner is on second",
		"play,1,0,bbbb001,00,X,S8":      "two runners on first",
		"play,1,1,pppp001,00,X,8":       "ends with 0 outs",
		`sub,zzzz001,"Someone",0,12,7`:  "batting slot",
		"pitch,1,0,bbbb001,00,X,8":      "unknown record type",
		"info,date,the first of a June": "not YYYY/MM/DD",
	} {
		if _, err := readPlays(record); err == nil || !strings.HasPrefix(err.Error(), "game.EVN: line 10: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", record, err, want)
		}
	}
	if err := Read("game.EVN", []byte(opening), nil, nil); err == nil || !strings.Contains(err.Error(), "line 9: game TST202306010 is cut short") {
		t.Errorf("a cut file: %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add("play,1,0,bbbb001,21,B1C.V+1>*B,SB2.1-3(E2/TH)\nradj,cccc001,2\nplay,1,0,bbbb001,32,BFFS,K+CSH(25)/DP")
	f.Add("sub,rrrr001,\"R\",0,1,12\nplay,1,0,bbbb001,00,X,8(B)3(1)/LDP\nplay,1,0,aaaa001,00,X,63\nplay,1,1,pppp001,00,X,HR")
	f.Fuzz(func(t *testing.T, records string) {
		plays, err := readPlays(records)
		if err != nil && !strings.HasPrefix(err.Error(), "game.EVN: line ") {
			t.Fatalf("the error has no place: %v", err)
		}
		for _, p := range plays {
			if p.Before.Outs > 2 || p.After.Outs < p.Before.Outs || p.Runs() < 0 || p.Runs() > 4 {
				t.Fatalf("impossible play %+v", p)
			}
		}
	})
}

// mustReadPlays returns the plays without their text, which is the event as it was written.
func mustReadPlays(t *testing.T, records string) []state.Play {
	t.Helper()
	plays, err := readPlays(records)
	if err != nil {
		t.Fatal(err)
	}
	for i := range plays {
		plays[i].Text = ""
	}
	return plays
}

func TestRemarksChangeNothing(t *testing.T) {
	for marked, plain := range map[string]string{
		"X,63-/G":                "X,63/G",
		"X,6+3":                  "X,63",
		"X,64+(1)3-/GDP":         "X,64(1)3/GDP",
		"X,S8-.1-3+":             "X,S8.1-3",
		"X,S8+.1-2-;B-1#":        "X,S8.1-2;B-1",
		"X,S9.1-X3(9-5!); B--2?": "X,S9.1X3(95);B-2",
		"X,FC6.1X2(+6-E4)":       "X,FC6.1X2(6E4)",
		"CCS,K-+!WP.1-2":         "CCS,K+WP.1-2",
		"N,BK-.1-2":              "N,BK.1-2",
		"B,NP#":                  "B,NP",
		"B-C!F#? X+,8":           "BCFX,8",
	} {
		const record = "play,1,0,bbbb001,00,"
		if got, want := mustReadPlays(t, record+marked), mustReadPlays(t, record+plain); !reflect.DeepEqual(got, want) {
			t.Errorf("%s gives %+v, and %s gives %+v", marked, got, plain, want)
		}
	}
}
