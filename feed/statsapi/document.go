// Package statsapi reads MLB's Stats API. It converts a game's document to plays, lists a day's
// games, and follows a game live.
//
// A game is always rebuilt from its whole document, by folding over the events in order. Patches
// only keep a Mirror's copy of that document up to date.
package statsapi

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"leadoff/state"
)

// ErrUnknownGame means that the Stats API has no game with that gamePk.
var ErrUnknownGame = errors.New("the Stats API knows no such game")

// stampLayout is the format of metaData.timeStamp and of timecodes, in UTC.
const stampLayout = "20060102_150405"

// document is the part of /feed/live that Leadoff reads.
type document struct {
	GamePk   *int `json:"gamePk"`
	MetaData struct {
		Wait      float64 `json:"wait"`
		TimeStamp string  `json:"timeStamp"`
	} `json:"metaData"`
	GameData struct {
		Game struct {
			Type         string `json:"type"`
			Season       string `json:"season"`
			DoubleHeader string `json:"doubleHeader"`
			GameNumber   int    `json:"gameNumber"`
		} `json:"game"`
		Datetime struct {
			DateTime     string `json:"dateTime"`
			OfficialDate string `json:"officialDate"`
			OriginalDate string `json:"originalDate"`
		} `json:"datetime"`
		Status           status             `json:"status"`
		Teams            sides[team]        `json:"teams"`
		Players          map[string]profile `json:"players"`
		ProbablePitchers sides[person]      `json:"probablePitchers"`
	} `json:"gameData"`
	LiveData struct {
		Plays struct {
			AllPlays []*atBat `json:"allPlays"`
		} `json:"plays"`
		Linescore struct {
			ScheduledInnings int `json:"scheduledInnings"`
		} `json:"linescore"`
		Boxscore struct {
			Teams sides[boxTeam] `json:"teams"`
		} `json:"boxscore"`
	} `json:"liveData"`
}

type sides[T any] struct {
	Away T `json:"away"`
	Home T `json:"home"`
}

func (s *sides[T]) batting(half state.Half) *T {
	if half == state.Bottom {
		return &s.Home
	}
	return &s.Away
}

func (s *sides[T]) fielding(half state.Half) *T {
	if half == state.Bottom {
		return &s.Away
	}
	return &s.Home
}

type person struct {
	ID       int    `json:"id"`
	FullName string `json:"fullName"`
}

// profile is an entry in gameData.players.
type profile struct {
	ID        int    `json:"id"`
	FullName  string `json:"fullName"`
	PitchHand hand   `json:"pitchHand"`
	BatSide   hand   `json:"batSide"`
}

type hand struct {
	Code string `json:"code"`
}

// state returns the hand, or the zero Hand for an unknown code.
func (h hand) state() state.Hand {
	parsed, _ := state.ParseHand(h.Code)
	return parsed
}

type position struct {
	Code string `json:"code"`
}

// Position codes.
const (
	pitcherCode     = "1"
	catcherCode     = "2"
	pinchHitterCode = "11"
	pinchRunnerCode = "12"
	twoWayCode      = "Y"
)

type team struct {
	ID           int    `json:"id"`
	Name         string `json:"name"`
	TeamName     string `json:"teamName"`
	Abbreviation string `json:"abbreviation"`
	Sport        struct {
		ID int `json:"id"`
	} `json:"sport"`
	League struct {
		Name string `json:"name"`
	} `json:"league"`
}

type boxTeam struct {
	Players  map[string]boxPlayer `json:"players"`
	Pitchers []int                `json:"pitchers"`
}

type boxPlayer struct {
	Person       person     `json:"person"`
	Position     position   `json:"position"`
	AllPositions []position `json:"allPositions"`
	BattingOrder string     `json:"battingOrder"`
}

type atBat struct {
	Result struct {
		Description string `json:"description"`
		AwayScore   *int   `json:"awayScore"`
		HomeScore   *int   `json:"homeScore"`
	} `json:"result"`
	About struct {
		HalfInning state.Half `json:"halfInning"`
		Inning     int        `json:"inning"`
		AtBatIndex int        `json:"atBatIndex"`
		IsComplete bool       `json:"isComplete"`
	} `json:"about"`
	Matchup struct {
		Batter  person `json:"batter"`
		Pitcher person `json:"pitcher"`
	} `json:"matchup"`
	Runners    []runnerRow `json:"runners"`
	PlayEvents []event     `json:"playEvents"`
}

type runnerRow struct {
	Movement struct {
		End   string `json:"end"`
		IsOut bool   `json:"isOut"`
	} `json:"movement"`
	Details struct {
		EventType      string `json:"eventType"`
		MovementReason string `json:"movementReason"`
		Runner         person `json:"runner"`
		PlayIndex      *int   `json:"playIndex"`
	} `json:"details"`
}

type event struct {
	Type    string `json:"type"`
	Index   int    `json:"index"`
	PlayID  string `json:"playId"`
	Details struct {
		Code             string `json:"code"`
		Description      string `json:"description"`
		EventType        string `json:"eventType"`
		IsInPlay         bool   `json:"isInPlay"`
		FromCatcher      bool   `json:"fromCatcher"`
		RunnerGoing      bool   `json:"runnerGoing"`
		DisengagementNum *int   `json:"disengagementNum"`
	} `json:"details"`
	Count *struct {
		Balls   int `json:"balls"`
		Strikes int `json:"strikes"`
	} `json:"count"`
	StartTime      string   `json:"startTime"`
	EndTime        string   `json:"endTime"`
	Player         person   `json:"player"`
	ReplacedPlayer person   `json:"replacedPlayer"`
	Position       position `json:"position"`
	BattingOrder   string   `json:"battingOrder"`
	Base           int      `json:"base"`
}

// lenient turns off JSON checks that would slow every response and are not needed here.
var lenient = json.JoinOptions(jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))

// unmarshal decodes JSON, with errors worded for the user who supplied the file.
func unmarshal(data []byte, into any) error {
	err := json.Unmarshal(data, into, lenient)
	if err == nil {
		return nil
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New("it is empty")
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the JSON is cut short at byte %d", len(data))
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fmt.Errorf("not JSON at byte %d: %w", syntax.ByteOffset, syntax.Err)
	}
	if semantic, ok := errors.AsType[*json.SemanticError](err); ok {
		return fmt.Errorf("not what the Stats API sends: the value at %q has the wrong type", "/"+strings.TrimPrefix(string(semantic.JSONPointer), "/"))
	}
	return err
}

// decodeDocument decodes and checks a whole game document.
func decodeDocument(data []byte) (*document, error) {
	var doc document
	if err := unmarshal(data, &doc); err != nil {
		return nil, explain(data, err)
	}
	return &doc, explain(data, doc.check())
}

// check returns an error if the document lacks something that folding needs.
func (d *document) check() error {
	switch {
	case d.GamePk == nil:
		return errors.New("not a Stats API game document: it has no gamePk")
	case *d.GamePk <= 0:
		return ErrUnknownGame
	case d.GameData.Status.StatusCode == "":
		return errors.New("incomplete game document: it has no gameData.status.statusCode")
	}
	if status := d.GameData.Status.state(); d.LiveData.Plays.AllPlays == nil && status != state.Scheduled && !status.CalledOff() {
		return errors.New("incomplete game document: it has no liveData.plays.allPlays")
	}
	for i, ab := range d.LiveData.Plays.AllPlays {
		if ab == nil || ab.About.Inning < 1 || ab.About.HalfInning != state.Top && ab.About.HalfInning != state.Bottom {
			return fmt.Errorf("at-bat %d does not say which half-inning it is in", i)
		}
	}
	return nil
}

// stamp returns the document's time stamp, or the zero time if it has none.
func (d *document) stamp() time.Time {
	stamp, _ := time.Parse(stampLayout, d.MetaData.TimeStamp)
	return stamp
}

// parseTime parses an RFC 3339 time, and returns the zero time for anything else.
func parseTime(text string) time.Time {
	t, _ := time.Parse(time.RFC3339, text)
	return t
}

// status is a game's status. Only statusCode is used, because abstractGameState reports warm-ups
// and suspended games as live, and postponed ones as final.
type status struct {
	StatusCode   string `json:"statusCode"`
	StartTimeTBD bool   `json:"startTimeTBD"`
}

// statusOfCode holds the codes that differ from the rest of their family.
var statusOfCode = map[string]state.Status{
	"I":  state.Live,
	"IH": state.Review,
}

// statusOfFamily is keyed by a code's first letter. The second gives a reason, such as rain.
var statusOfFamily = map[string]state.Status{
	"S": state.Scheduled,
	"P": state.Scheduled,
	"I": state.Delayed,
	"M": state.Review,
	"N": state.Review,
	"T": state.Suspended,
	"U": state.Suspended,
	"D": state.Postponed,
	"C": state.Cancelled,
	"O": state.Final,
	"F": state.Final,
	// These two are forfeits.
	"Q": state.Final,
	"R": state.Final,
}

func (s status) family() string {
	return s.StatusCode[:min(len(s.StatusCode), 1)]
}

func (s status) state() state.Status {
	if known, ok := statusOfCode[s.StatusCode]; ok {
		return known
	}
	if known, ok := statusOfFamily[s.family()]; ok {
		return known
	}
	return state.Unknown
}

// unofficial reports whether the status is "game over", which comes before "final". In between,
// the scoring can change and play can even resume.
func (s status) unofficial() bool {
	return s.family() == "O" || s.family() == "Q"
}
