package retrosheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"leadoff/state"
)

// event is what a record's last field says happened.
type event struct {
	from                state.Situation
	fates               [state.Home]*state.Move // by starting base; nil for one who stays
	events              []state.Event
	endsPlateAppearance bool
	// noPlay is true of the record that only marks the place of a substitution.
	noPlay bool
	// awarded is true of an intentional walk and of interference.
	awarded bool
}

// needsPitch reports whether the event cannot have come about without a pitch.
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

// parseEvent reads text such as "64(1)3/GDP.3-H" against the situation before it.
func parseEvent(text string, from state.Situation) (event, error) {
	e := event{from: from}
	basic, advances, _ := strings.Cut(withoutRemarks(text), ".")
	basic = withoutModifiers(basic)
	if basic == "" {
		return e, errors.New("it is empty")
	}
	e.noPlay = basic == "NP"
	for part := range strings.FieldsFuncSeq(basic, func(r rune) bool { return r == '+' || r == ';' }) {
		if err := e.basic(part); err != nil {
			return e, err
		}
	}
	for advance := range strings.FieldsFuncSeq(advances, func(r rune) bool { return r == ';' }) {
		match := advanceText.FindStringSubmatch(advance)
		if match == nil {
			return e, fmt.Errorf("unknown advance %.20q", advance)
		}
		start := baseNamed(match[1][0])
		e.send(start, baseNamed(match[3][0]), match[2] == "X" && !errorCancelsOut(match[4]))
		if basic == "BK" {
			e.note(state.Balk, start)
		}
	}
	return e, e.check()
}

// withoutModifiers cuts at the first slash outside parentheses.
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

func (e *event) basic(part string) error {
	switch {
	case e.endsPlateAppearance && strings.HasPrefix(part, "E"), strings.HasPrefix(part, "FLE"),
		slices.Contains([]string{"NP", "WP", "PB", "BK", "DI", "OA"}, part):
		// The advances tell the rest.
	case strings.HasPrefix(part, "K"):
		e.send(state.Plate, state.Plate, true)
	case fieldedOut.MatchString(part):
		// The batter is out if fielders follow the last runner named; else he reaches.
		e.send(state.Plate, state.First, !strings.HasSuffix(part, ")"))
		for _, runner := range namedRunner.FindAllStringSubmatch(part, -1) {
			e.send(baseNamed(runner[1][0]), state.Plate, true)
		}
	case reachesBase.MatchString(part):
		e.awarded = part == "I" || part == "IW" || part == "C"
		bases := map[string]state.Base{"D": state.Second, "DGR": state.Second, "T": state.Third, "H": state.Home, "HR": state.Home}
		e.send(state.Plate, max(bases[reachesBase.FindStringSubmatch(part)[1]], state.First), false)
	default:
		return e.running(part)
	}
	return nil
}

func (e *event) running(part string) error {
	match := runningPlay.FindStringSubmatch(part)
	if match == nil || match[1] == "PO" && match[2] == "H" || match[1] != "PO" && match[2] == "1" {
		return fmt.Errorf("unknown play %.20q", part)
	}
	base, out := baseNamed(match[2][0]), !errorCancelsOut(match[3])
	switch match[1] {
	case "SB":
		e.send(base-1, base, false)
		e.note(state.Steal, base-1)
	case "PO":
		if out {
			e.send(base, base, true)
			e.note(state.PickedOff, base)
		}
	default:
		e.send(base-1, base, out)
		if match[1] == "CS" { // even if an error saved him, as the official scorer has it
			e.note(state.CaughtStealing, base-1).SafeOnError = !out
		} else if out {
			e.note(state.PickedOff, base-1).Going = true
		}
	}
	return nil
}

// errorCancelsOut reads credits such as "(2E4)". An error cancels the out
// unless another credit, as in "(E2/TH)(85)", shows fielders making it.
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

// send sets a runner's fate. An advance overrides what the basic play implied.
func (e *event) send(from, to state.Base, out bool) {
	runner := e.from.Runner(from)
	if from == state.Plate {
		runner, e.endsPlateAppearance = e.from.Batter, true
	}
	e.fates[from] = &state.Move{Runner: runner, From: from, To: to, Out: out}
}

// note adds an event, and returns it so that more can be said of it.
func (e *event) note(kind state.EventKind, from state.Base) *state.Event {
	e.events = append(e.events, state.Event{Kind: kind, Runner: e.from.Runner(from), From: from})
	return &e.events[len(e.events)-1]
}

func (e *event) moves() []state.Move {
	var moves []state.Move
	for _, fate := range e.fates {
		if fate != nil {
			moves = append(moves, *fate)
		}
	}
	return moves
}

// check refuses an event that the bases do not allow.
func (e *event) check() error {
	outs, shared := e.from.Outs, state.Plate
	var taken state.Bases
	for base, fate := range e.fates {
		end := state.Base(base)
		switch {
		case fate == nil && e.from.Runner(end).IsZero():
			continue
		case fate == nil:
		case fate.Runner.IsZero():
			return fmt.Errorf("no runner is on %s", end)
		case fate.Out:
			outs++
			continue
		default:
			end = fate.To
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
	// remarks has the space too, which means nothing anywhere in an event.
	remarks   = "!#?+- "
	letters   = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	baseCodes = "123H"
)

// withoutRemarks drops from an event what the format says to ignore: "!" for a
// fine play, "#" and "?" for a doubtful one, and "+" and "-" for a ball hit hard
// or softly. The last two stay where they mean more, as in "K+WP.1-2".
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

// startsWithAny looks past any remarks.
func startsWithAny(text, codes string) bool {
	text = strings.TrimLeft(text, remarks)
	return text != "" && strings.IndexByte(codes, text[0]) >= 0
}

// endsWithRunner reports whether an advance has got as far as its starting base.
func endsWithRunner(text []byte) bool {
	if len(text) < 2 {
		return false
	}
	before := text[len(text)-2]
	return before == '.' || before == ';'
}
