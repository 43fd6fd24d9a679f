package statsapi

import (
	"strings"
	"testing"

	"leadoff/internal/base/textfile"
)

func TestOtherResponsesAreIdentified(t *testing.T) {
	for body, want := range map[string]string{
		`{"copyright":"x","allPlays":[],"currentPlay":{}}`: "a playByPlay response",
		`{"totalGames":0,"dates":[]}`:                      "a schedule",
		`{"teams":{"away":{},"home":{}},"officials":[]}`:   "a boxscore",
		`{"teams":{"away":{},"home":{}}}`:                  "a boxscore",
		`{"innings":[],"teams":{"away":{},"home":{}}}`:     "a linescore",
		`{"teams":[{"id":147}]}`:                           "a list of teams",
		`{"messageNumber":10,"message":"Not found"}`:       "an error message",
		`{"gamePk":"1","updateId":"u1"}`:                   "a push notice",
		`["20250601_170000"]`:                              "a list of a game's timestamps",
		`[{"diff":[]}]`:                                    "a diffPatch response",
		`[{"about":{},"homeTeamWinProbability":50}]`:       "a list of plays",
	} {
		_, err := Parse([]byte(body), 0)
		if !textfile.IsUnusable(err) || !strings.Contains(err.Error(), "it is "+want) || !strings.Contains(err.Error(), "/feed/live") {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}

func TestADamagedDocumentIsNotMistakenForAnotherResponse(t *testing.T) {
	for _, damaged := range []string{`{"gameData":{},"teams":{}}`, `{"allPlays":[`, `{"gamePk":0}`, `{}`, `[]`} {
		if _, err := Parse([]byte(damaged), 0); err == nil || textfile.IsUnusable(err) {
			t.Errorf("%s: got %v", damaged, err)
		}
	}
}
