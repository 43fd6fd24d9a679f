package feedtest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"
)

// Script writes a made-up game. The visitors bat 101 to 109 and the home side
// 201 to 209; 102 and 202 catch; 110 and 210 start; 111 and 211 relieve; 112 and
// 212 are on the bench. Player n is called "Player n" unless Names says otherwise.
type Script struct {
	Pk     int
	Season int
	Date   string
	Names  map[int]string
	// Hands is by player, as the codes for throwing and batting: "LR", say.
	Hands map[int]string

	atBats         []Object
	halves, outs   int
	balls, strikes int
	dueUp, pitcher [2]int
	open           bool
	events         int
	playIDs        bool
}

// NewScript starts a game of 2025.
func NewScript(pk int) *Script {
	return &Script{Pk: pk, Season: 2025, Date: "2025-06-01", pitcher: [2]int{210, 110}}
}

// WithPlayIDs gives later events ids, such as "play-1-2" for the second event of game 1.
func (s *Script) WithPlayIDs() *Script {
	s.playIDs = true
	return s
}

// Move is a runner's row. To is "1B", "2B", "3B", "score", or "out".
type Move struct {
	Runner int
	To     string
}

func (s *Script) batter() int { return 101 + 100*(s.halves%2) + s.dueUp[s.halves%2]%9 }

// atBat returns the at-bat in progress, starting one if needed.
func (s *Script) atBat() Object {
	if !s.open {
		s.open = true
		s.balls, s.strikes = 0, 0
		s.atBats = append(s.atBats, Object{
			"about":   Object{"atBatIndex": len(s.atBats), "inning": s.halves/2 + 1, "halfInning": []string{"top", "bottom"}[s.halves%2]},
			"matchup": Object{"batter": Object{"id": s.batter()}, "pitcher": Object{"id": s.pitcher[s.halves%2]}},
			"result":  Object{}, "playEvents": []Object{}, "runners": []Object{},
		})
	}
	return s.atBats[len(s.atBats)-1]
}

// Event adds an event of any type. more holds its other members, such as "player".
func (s *Script) Event(kind string, details, more Object) *Script {
	atBat := s.atBat()
	events := atBat["playEvents"].([]Object)
	s.events++
	event := Object{
		"index": len(events), "type": kind, "details": details, "count": Object{"balls": s.balls, "strikes": s.strikes},
		"endTime": time.Date(2025, 6, 1, 17, 0, 15*s.events, 0, time.UTC),
	}
	if s.playIDs {
		event["playId"] = fmt.Sprintf("play-%d-%d", s.Pk, s.events)
	}
	maps.Copy(event, more)
	atBat["playEvents"] = append(events, event)
	return s
}

// Pitches adds a pitch for each code: B, C, F, or X for in play.
func (s *Script) Pitches(codes string) *Script {
	for _, code := range codes {
		s.atBat()
		if code == 'B' {
			s.balls++
		} else if code == 'C' || code == 'F' && s.strikes < 2 {
			s.strikes++
		}
		s.Event("pitch", Object{"code": string(code), "isInPlay": code == 'X', "description": "Pitch " + string(code)}, nil)
	}
	return s
}

// Throw adds a pickoff throw to first with the feed's number for it; 0 leaves that out.
func (s *Script) Throw(number int) *Script {
	details := Object{"code": "1", "description": "Pickoff Attempt 1B"}
	if number > 0 {
		details["disengagementNum"] = number
	}
	return s.Event("pickoff", details, nil)
}

// Action adds an event such as "stolen_base_2b" and the runners it moves.
func (s *Script) Action(eventType string, moves ...Move) *Script {
	return s.Event("action", Object{"eventType": eventType, "description": eventType}, nil).Moves(eventType, moves...)
}

// Reason gives the last runner's row its movementReason, such as "r_caught_stealing_2b".
func (s *Script) Reason(reason string) *Script {
	rows := s.atBat()["runners"].([]Object)
	rows[len(rows)-1]["details"].(Object)["movementReason"] = reason
	return s
}

// Substitute puts a player at a position, in place of another.
func (s *Script) Substitute(player int, position string, replaced int) *Script {
	s.Event("action", Object{"eventType": "substitution"}, Object{"player": Object{"id": player}, "position": Object{"code": position}, "replacedPlayer": Object{"id": replaced}})
	if position == "1" {
		s.pitcher[s.halves%2] = player
		s.atBat()["matchup"].(Object)["pitcher"] = Object{"id": player}
	}
	return s
}

// PinchHit puts a player at the plate, in a place in the order from 1 to 9.
func (s *Script) PinchHit(player, place int) *Script {
	return s.Event("action", Object{"eventType": "offensive_substitution"}, Object{
		"player":       Object{"id": player},
		"position":     Object{"code": "11"},
		"battingOrder": fmt.Sprint(place, "01"),
	})
}

// Moves adds runners' rows to the last event.
func (s *Script) Moves(eventType string, moves ...Move) *Script {
	atBat := s.atBat()
	for _, m := range moves {
		movement := Object{"end": m.To}
		if m.To == "out" {
			movement = Object{"isOut": true}
			s.outs++
		}
		atBat["runners"] = append(atBat["runners"].([]Object), Object{
			"movement": movement,
			"details":  Object{"eventType": eventType, "runner": Object{"id": m.Runner}, "playIndex": len(atBat["playEvents"].([]Object)) - 1},
		})
	}
	return s
}

// Result ends the at-bat. batterTo is as in Move.To, or "" if the batter is still up.
func (s *Script) Result(batterTo string, moves ...Move) *Script {
	atBat := s.atBat()
	if batterTo != "" {
		moves = append(slices.Clone(moves), Move{s.batter(), batterTo})
		s.dueUp[s.halves%2]++
	}
	s.Moves("result", moves...)
	atBat["about"].(Object)["isComplete"] = true
	atBat["result"] = Object{"description": "Batter: " + batterTo}
	s.open = false
	if s.outs >= 3 {
		s.halves++
		s.outs = 0
	}
	return s
}

// Single puts the first pitch in play for a single.
func (s *Script) Single(moves ...Move) *Script { return s.Pitches("X").Result("1B", moves...) }

// Outs retires n batters on one pitch each.
func (s *Script) Outs(n int) *Script {
	for range n {
		s.Pitches("X").Result("out")
	}
	return s
}

// Document returns the game so far, in play. It has no linescore.
func (s *Script) Document() Document {
	players, teams := Object{}, Object{}
	for side, base := range map[string]int{"away": 100, "home": 200} {
		box := Object{}
		for n := 1; n <= 12; n++ {
			person := Object{"id": base + n, "fullName": fmt.Sprint("Player ", base+n)}
			if name, ok := s.Names[base+n]; ok {
				person["fullName"] = name
			}
			if hands, ok := s.Hands[base+n]; ok {
				person["pitchHand"] = Object{"code": hands[:1]}
				person["batSide"] = Object{"code": hands[1:]}
			}
			entry := Object{"person": person, "position": Object{"code": cmp.Or(map[int]string{2: "2", 10: "1", 11: "1"}[n], "7")}}
			if n <= 9 {
				entry["battingOrder"] = fmt.Sprint(100 * n)
			}
			key := fmt.Sprint("ID", base+n)
			players[key] = person
			box[key] = entry
		}
		teams[side] = Object{"players": box, "pitchers": []int{base + 10}}
	}
	d := Document{Pk: s.Pk, Status: "I", liveData: Object{"boxscore": Object{"teams": teams}}, gameData: Object{
		"game": Object{"type": "R", "season": fmt.Sprint(s.Season)}, "datetime": Object{"officialDate": s.Date}, "players": players,
		"teams": Object{"away": Object{"id": 147, "name": "Visitors"}, "home": Object{"id": 111, "name": "Hosts"}},
	}}
	for _, atBat := range s.atBats {
		d.AtBats = append(d.AtBats, encode(atBat))
	}
	return d
}
