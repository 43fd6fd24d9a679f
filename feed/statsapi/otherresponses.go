package statsapi

import (
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"leadoff/internal/base/textfile"
)

// otherAnswer is something that the Stats API sends, and that people save in place of a game document.
type otherAnswer struct {
	// key is one that this kind has, and no kind after it in its table.
	key  string
	name string
}

// otherObjects are known by their own keys, and otherLists by those of their first element.
var (
	otherObjects = []otherAnswer{
		{"allPlays", "a playByPlay answer, which lacks the teams, the date and the status"},
		{"dates", "a schedule, which lists games and has no gamePk of its own"},
		{"innings", "a linescore, which has no pitches"},
		{"scheduledInnings", "a linescore, which has no pitches"},
		{"officials", boxscoreName},
		{"awayWinProbability", "a contextMetrics answer, which has no pitches"},
		{"highlights", "a game's content answer, which has no pitches"},
		{"people", "a list of people"},
		{"roster", "a roster"},
		{"records", "a table of standings"},
		{"updateId", "a push notice, which only says that a game has changed"},
		{"messageNumber", "an error message"},
	}
	otherLists = []otherAnswer{
		{"diff", "a diffPatch answer, which has only the changes to a game"},
		{"about", "a list of plays, such as a winProbability answer"},
	}
)

const boxscoreName = "a boxscore, which has no pitches"

// explain takes the error that data got as a game document. If data is another
// of the Stats API's answers, it returns a better one that says which.
func explain(data []byte, err error) error {
	if err == nil {
		return nil
	}
	name := otherAnswerName(data)
	if name == "" {
		return err
	}
	const wanted = "get the game's live feed instead, from /api/v1.1/game/GAME/feed/live"
	return textfile.Unusable(fmt.Errorf("not a Stats API game document: it is %s; %s", name, wanted))
}

type jsonObject map[string]jsontext.Value

// otherAnswerName is "" for a game document, however damaged, and for JSON of no known kind.
func otherAnswerName(data []byte) string {
	var list []jsontext.Value
	if json.Unmarshal(data, &list, lenient) == nil && len(list) > 0 {
		return otherListName(list[0])
	}
	object := objectIn(data)
	if object["gameData"] != nil || object["liveData"] != nil {
		return ""
	}
	if name := nameByKey(otherObjects, object); name != "" {
		return name
	}

	// A boxscore that was asked for with some of its fields may have only its two teams.
	teams := object["teams"]
	switch {
	case teams.Kind() == '[':
		return "a list of teams"
	case teams.Kind() == '{' && object["gamePk"] == nil:
		return boxscoreName
	default:
		return ""
	}
}

func otherListName(first jsontext.Value) string {
	var timecode string
	if json.Unmarshal(first, &timecode) == nil && len(timecode) == len(stampLayout) {
		return "a list of a game's timestamps"
	}
	return nameByKey(otherLists, objectIn(first))
}

// objectIn is nil for anything but a whole JSON object.
func objectIn(data []byte) jsonObject {
	var object jsonObject
	if err := json.Unmarshal(data, &object, lenient); err != nil {
		return nil
	}
	return object
}

func nameByKey(kinds []otherAnswer, object jsonObject) string {
	for _, kind := range kinds {
		if object[kind.key] != nil {
			return kind.name
		}
	}
	return ""
}
