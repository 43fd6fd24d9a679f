package retrosheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"leadoff/state"
)

// event is the parsed last field of a play record.
type event struct {
	from                state.Situation
	byBase              [state.Home]*state.Move // by starting base; nil for a runner who stays
	events              []state.Event
	endsPlateAppearance bool
	// noPlay is set for "NP", which only marks where a substitution came.
	noPlay bool
	// awarded is set for an intentional walk or interference.
	awarded bool
}

// needsPitch reports whether the event can only happen on a pitch.
func (e *event) needsPitch() bool {
	return e.endsPlateAppearance && !e.awarded
}

var (
	runningPlay = regexp.MustCompile(`^(SB|CS|POCS|PO)([123H])((?:\([^)]*\))*)$`)
	fieldedOut  = regexp.MustCompile(`^(?:\d+(?:\([B123]\))?)+$`)
	namedRunner = regexp.MustCompile(`\(([B123])\)`)
	reachesBase = regexp.MustCompile(`^(?:(S|D|DGR|T|HR?)\d*|HP|I|IW|W|C|FC\d*|\d*E\d+)$`)
	advanceText = regexp.MustCompile(`^([B123])([-X])([123H])((?:\([^)]*\))*)$`)
	credit      = regexp.MustCompile(`\((\d*)(E?)[^)]*\)`)
)

// parseEvent parses text such as "64(1)3/GDP.3-H", given the situation before it.
func parseEvent(text string, from state.Situation) (event, error) {
	e := event{from: from}
	basic, advances, _ := strings.Cut(withoutRemarks(text), ".")
	basic = withoutModifiers(basic)
	if basic == "" {
		return e, errors.New("it is empty")
	}
	e.noPlay = basic == "NP"
	for part := range strings.FieldsFuncSeq(basic, func(r rune) bool { return r == '+' || r == ';' }) {
		if err := e.parseBasic(part); err != nil {
			return e, err
		}
	}
	for advance := range strings.FieldsFuncSeq(advances, func(r rune) bool { return r == ';' }) {
		match := advanceText.FindStringSubmatch(advance)
		if match == nil {
			return e, fmt.Errorf("unknown advance %.20q", advance)
		}
		start := baseNamed(match[1][0])
		e.setMove(start, baseNamed(match[3][0]), match[2] == "X" && !errorCancelsOut(match[4]))
		switch {
		case strings.Contains(match[4], "(SB"):
			// A runner who was going when the pitcher balked may be credited with the steal.
			e.addEvent(state.Steal, start)
		case basic == "BK":
			e.addEvent(state.Balk, start)
		}
	}
	return e, e.check()
}

// withoutModifiers returns the text before the first slash outside parentheses.
func withoutModifiers(basic string) string {
	inside := false
	for i, r := range basic {
		if r == '(' || r == ')' {
			inside = r == '('
		} else if r == '/' && !inside {
			return basic[:i]
		}
	}
	return basic
}

// parseBasic parses one part of the basic play, which is the text before the advances.
func (e *event) parseBasic(part string) error {
	switch {
	case e.endsPlateAppearance && strings.HasPrefix(part, "E"), strings.HasPrefix(part, "FLE"),
		slices.Contains([]string{"NP", "WP", "PB", "BK", "DI", "OA"}, part):
		// Any movement on these is given by the advances.
	case strings.HasPrefix(part, "K"):
		e.setMove(state.Plate, state.Plate, true)
	case fieldedOut.MatchString(part):
		// The batter is out if fielders follow the last runner named; else he reaches.
		e.setMove(state.Plate, state.First, !strings.HasSuffix(part, ")"))
		for _, runner := range namedRunner.FindAllStringSubmatch(part, -1) {
			e.setMove(baseNamed(runner[1][0]), state.Plate, true)
		}
	case reachesBase.MatchString(part):
		e.awarded = part == "I" || part == "IW" || part == "C"
		bases := map[string]state.Base{"D": state.Second, "DGR": state.Second, "T": state.Third, "H": state.Home, "HR": state.Home}
		e.setMove(state.Plate, max(bases[reachesBase.FindStringSubmatch(part)[1]], state.First), false)
	default:
		return e.parseRunningPlay(part)
	}
	return nil
}

// parseRunningPlay parses a steal, a caught stealing or a pickoff.
func (e *event) parseRunningPlay(part string) error {
	match := runningPlay.FindStringSubmatch(part)
	if match == nil || match[1] == "PO" && match[2] == "H" || match[1] != "PO" && match[2] == "1" {
		return fmt.Errorf("unknown play %.20q", part)
	}
	base := baseNamed(match[2][0])
	out := !errorCancelsOut(match[3])
	byPitcher := strings.HasPrefix(match[3], "(1")
	switch match[1] {
	case "SB":
		e.setMove(base-1, base, false)
		e.addEvent(state.Steal, base-1)
	case "PO":
		if out {
			e.setMove(base, base, true)
			e.addEvent(state.PickedOff, base).ByPitcher = byPitcher
		}
	case "CS":
		e.setMove(base-1, base, out)
		// The official scorer charges a caught stealing even if the runner is safe on an error.
		e.addEvent(state.CaughtStealing, base-1).SafeOnError = !out
	default:
		e.setMove(base-1, base, out)
		pickoff := e.addEvent(state.PickedOff, base-1)
		pickoff.Going = true
		pickoff.SafeOnError = !out
		pickoff.ByPitcher = byPitcher
	}
	return nil
}

// errorCancelsOut reports whether fielding credits such as "(2E4)" make the runner safe. An error
// cancels the out unless another credit shows fielders making it, as in "(E2/TH)(85)".
func errorCancelsOut(credits string) bool {
	sawError := false
	for _, match := range credit.FindAllStringSubmatch(credits, -1) {
		if match[2] != "" {
			sawError = true
		} else if match[1] != "" {
			return false
		}
	}
	return sawError
}

// setMove sets where a runner ends up. It replaces any earlier move, so an explicit advance
// overrides what the basic play implied.
func (e *event) setMove(from, to state.Base, out bool) {
	runner := e.from.Runner(from)
	if from == state.Plate {
		runner = e.from.Batter
		e.endsPlateAppearance = true
	}
	e.byBase[from] = &state.Move{Runner: runner, From: from, To: to, Out: out}
}

// addEvent adds a running-game event, and returns it so that the caller can set more fields.
func (e *event) addEvent(kind state.EventKind, from state.Base) *state.Event {
	e.events = append(e.events, state.Event{Kind: kind, Runner: e.from.Runner(from), From: from})
	return &e.events[len(e.events)-1]
}

func (e *event) moves() []state.Move {
	var moves []state.Move
	for _, move := range e.byBase {
		if move != nil {
			moves = append(moves, *move)
		}
	}
	return moves
}

// check returns an error if the event is impossible with these runners and outs.
func (e *event) check() error {
	outs := e.from.Outs
	// shared is a base with two runners on it, or Plate if there is none.
	shared := state.Plate
	var taken state.Bases
	for base, move := range e.byBase {
		end := state.Base(base)
		switch {
		case move == nil && e.from.Runner(end).IsZero():
			continue
		case move == nil:
		case move.Runner.IsZero():
			return fmt.Errorf("no runner is on %s", end)
		case move.Out:
			outs++
			continue
		default:
			end = move.To
		}
		if taken.Has(end) {
			shared = end
		}
		taken |= end.Only()
	}
	if outs > 3 {
		return fmt.Errorf("it makes %d outs in the inning", outs)
	}
	if shared != state.Plate && outs < 3 {
		return fmt.Errorf("it leaves two runners on %s", shared)
	}
	return nil
}

func baseNamed(code byte) state.Base { return state.Base(strings.IndexByte("B123H", code)) }

const (
	// remarks includes the space, which never means anything in an event.
	remarks   = "!#?+- "
	letters   = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	baseCodes = "123H"
)

// withoutRemarks removes the characters that the format says to ignore: "!" for a fine play, "#"
// and "?" for an uncertain one, and "+" and "-" for a ball hit hard or softly. It keeps "+" and
// "-" where they join plays or bases, as in "K+WP.1-2".
func withoutRemarks(event string) string {
	kept := make([]byte, 0, len(event))
	inAdvances := false
	for i := range len(event) {
		code := event[i]
		rest := event[i+1:]
		inAdvances = inAdvances || code == '.'
		joinsPlays := code == '+' && !inAdvances && len(kept) > 0 && startsWithAny(rest, letters)
		joinsBases := code == '-' && inAdvances && endsWithRunner(kept) && startsWithAny(rest, baseCodes)
		if joinsPlays || joinsBases || strings.IndexByte(remarks, code) < 0 {
			kept = append(kept, code)
		}
	}
	return string(kept)
}

// startsWithAny reports whether text, after any remarks, starts with one of codes.
func startsWithAny(text, codes string) bool {
	text = strings.TrimLeft(text, remarks)
	return text != "" && strings.IndexByte(codes, text[0]) >= 0
}

// endsWithRunner reports whether text ends with the starting base of an advance.
func endsWithRunner(text []byte) bool {
	if len(text) < 2 {
		return false
	}
	before := text[len(text)-2]
	return before == '.' || before == ';'
}
