package statsapi

import (
	"fmt"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"leadoff/internal/base/textfile"
)

// otherResponse is a kind of Stats API response that users save by mistake in place of a game document.
type otherResponse struct {
	// key is a JSON key that this kind has, and that no later kind in its table has.
	key  string
	name string
}

// otherObjects are recognised by their own keys, and otherLists by those of their first element.
var (
	otherObjects = []otherResponse{
		{"allPlays", "a playByPlay response, which lacks the teams, the date and the status"},
		{"dates", "a schedule, which lists games and has no gamePk of its own"},
		{"innings", "a linescore, which has no pitches"},
		{"scheduledInnings", "a linescore, which has no pitches"},
		{"officials", boxscoreName},
		{"awayWinProbability", "a contextMetrics response, which has no pitches"},
		{"highlights", "a game's content response, which has no pitches"},
		{"people", "a list of people"},
		{"roster", "a roster"},
		{"records", "a table of standings"},
		{"updateId", "a push notice, which only says that a game has changed"},
		{"messageNumber", "an error message"},
	}
	otherLists = []otherResponse{
		{"diff", "a diffPatch response, which has only the changes to a game"},
		{"about", "a list of plays, such as a winProbability response"},
	}
)

const boxscoreName = "a boxscore, which has no pitches"

// explain improves an error from decoding data as a game document: if data is another kind of
// Stats API response, it says which.
func explain(data []byte, err error) error {
	if err == nil {
		return nil
	}
	name := otherResponseName(data)
	if name == "" {
		return err
	}
	const wanted = "get the game's live feed instead, from /api/v1.1/game/GAME/feed/live"
	return textfile.Unusable(fmt.Errorf("not a Stats API game document: it is %s; %s", name, wanted))
}

type jsonObject map[string]jsontext.Value

// otherResponseName describes data. It returns "" for a game document, however damaged, and for
// unrecognised JSON.
func otherResponseName(data []byte) string {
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

	// A boxscore requested with a field filter may have only its two teams.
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

// objectIn decodes a JSON object, and returns nil for anything else.
func objectIn(data []byte) jsonObject {
	var object jsonObject
	if err := json.Unmarshal(data, &object, lenient); err != nil {
		return nil
	}
	return object
}

func nameByKey(kinds []otherResponse, object jsonObject) string {
	for _, kind := range kinds {
		if object[kind.key] != nil {
			return kind.name
		}
	}
	return ""
}
