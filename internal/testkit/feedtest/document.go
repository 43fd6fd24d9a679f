// Package feedtest is a fake Stats API for tests. It builds small game documents, replays real
// ones event by event, and serves both on loopback.
package feedtest

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"
	"testing"
	"time"

	"leadoff/internal/base/textfile"
)

// Object is a JSON object.
type Object = map[string]any

// Document is a game at one moment.
type Document struct {
	Pk     int
	Status string    // a statusCode
	Stamp  time.Time // Server.Show sets it if it is zero
	AtBats []json.RawMessage

	gameData, liveData Object // without the status and the plays
}

// With returns a copy of the document with another status code.
func (d Document) With(status string) Document {
	d.Status = status
	return d
}

func (d Document) timecode() string { return d.Stamp.UTC().Format("20060102_150405") }

func (d Document) currentPlay() any {
	if len(d.AtBats) == 0 {
		return Object{}
	}
	return d.AtBats[len(d.AtBats)-1]
}

// JSON returns the document as /feed/live would.
func (d Document) JSON() []byte {
	// The at-bats are spliced in afterwards, because encoding/json would rescan them all for each
	// document.
	const placeholder = "the at-bats"
	gameData := maps.Clone(d.gameData)
	gameData["status"] = Object{"statusCode": d.Status}
	liveData := maps.Clone(d.liveData)
	liveData["plays"] = Object{"allPlays": []string{placeholder}, "currentPlay": d.currentPlay()}
	metaData := Object{"wait": 10, "timeStamp": d.timecode()}
	text := encode(Object{"gamePk": d.Pk, "metaData": metaData, "gameData": gameData, "liveData": liveData})

	var atBats [][]byte
	for _, atBat := range d.AtBats {
		atBats = append(atBats, atBat)
	}
	return bytes.Replace(text, encode(placeholder), bytes.Join(atBats, []byte(",")), 1)
}

func encode(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}

// Reveal returns a finished game as it stood after each event, and then as it
// ended. An event's runners appear with it, and a result with the last event.
func Reveal(tb testing.TB, path string) []Document {
	tb.Helper()
	text, err := textfile.Read(path)
	var whole struct {
		GamePk             int
		GameData, LiveData map[string]json.RawMessage
	}
	var plays struct{ AllPlays []map[string]json.RawMessage }
	if err != nil || json.Unmarshal(text, &whole) != nil || json.Unmarshal(whole.LiveData["plays"], &plays) != nil {
		tb.Fatalf("read %s: %v", path, err)
	}
	now := Document{Pk: whole.GamePk, Status: "I", gameData: Object{}, liveData: Object{}}
	for key, value := range whole.GameData {
		now.gameData[key] = value
	}
	for key, value := range whole.LiveData {
		now.liveData[key] = value
	}
	var steps []Document
	for i, atBat := range plays.AllPlays {
		var events, runners []json.RawMessage
		var about Object
		if json.Unmarshal(atBat["playEvents"], &events) != nil || json.Unmarshal(atBat["runners"], &runners) != nil || json.Unmarshal(atBat["about"], &about) != nil {
			tb.Fatalf("%s: at-bat %d is malformed", path, i)
		}
		about["isComplete"] = false
		for n := 1; n <= len(events); n++ {
			partial := maps.Clone(atBat)
			if n < len(events) {
				moved := slices.DeleteFunc(slices.Clone(runners), func(runner json.RawMessage) bool {
					var row struct{ Details struct{ PlayIndex int } }
					return json.Unmarshal(runner, &row) != nil || row.Details.PlayIndex >= n
				})
				partial["about"] = encode(about)
				partial["result"] = []byte("{}")
				partial["playEvents"] = encode(events[:n])
				partial["runners"] = encode(moved)
			}
			now.AtBats = append(slices.Clone(now.AtBats[:i]), encode(partial))
			steps = append(steps, now)
		}
	}
	return append(steps, now.With("F"))
}
