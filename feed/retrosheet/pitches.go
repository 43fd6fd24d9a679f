package retrosheet

import (
	"fmt"

	"leadoff/state"
)

// delivery is one pitch or throw of a pitch sequence.
type delivery struct {
	kind   state.Kind
	call   state.Call
	target state.Base
	going  bool
	// beforePlay is set if a period follows, which marks where an earlier record's play happened.
	beforePlay bool
}

// isToBatter reports whether d is anything but a throw to a base.
func (d delivery) isToBatter() bool {
	return d.kind != state.Pickoff && d.kind != state.CatcherThrow
}

// canStandForNoPitch reports whether d could be a later record's version of an earlier "N": either
// the "N" itself, or the throw that began its play.
func (d delivery) canStandForNoPitch() bool {
	return d.kind == state.NoPitch || !d.isToBatter() && d.beforePlay
}

// seenPitches tracks how much of a plate appearance has been read. Each record in one repeats the
// pitches and throws of the records before it, but may drop an "N".
type seenPitches struct {
	// thrown counts the deliveries other than no-pitches.
	thrown int
	// noPitches counts the no-pitches since the last delivery that was thrown.
	noPitches int
}

// add records the deliveries of one record, and returns those that are new.
func (s *seenPitches) add(deliveries []delivery) []delivery {
	for repeated := 0; repeated < s.thrown && len(deliveries) > 0; deliveries = deliveries[1:] {
		if deliveries[0].kind != state.NoPitch {
			repeated++
		}
	}
	for range s.noPitches {
		if len(deliveries) == 0 || !deliveries[0].canStandForNoPitch() {
			break
		}
		if deliveries[0].kind != state.NoPitch {
			s.thrown++
			s.noPitches--
		}
		deliveries = deliveries[1:]
	}

	for _, d := range deliveries {
		if d.kind == state.NoPitch {
			s.noPitches++
		} else {
			s.thrown++
			s.noPitches = 0
		}
	}
	return deliveries
}

// parsePitches reads a sequence such as "CB1*B.>F+1X".
func parsePitches(sequence string) ([]delivery, error) {
	deliveries := make([]delivery, 0, len(sequence))
	going, fromCatcher := false, false
	for _, code := range sequence {
		d := delivery{kind: state.Pitch}
		switch code {
		case '.':
			if len(deliveries) > 0 {
				deliveries[len(deliveries)-1].beforePlay = true
			}
			continue
		case '*', '!', '#', '?', '-', ' ':
			// These are a blocked pitch and the scorer's remarks.
			continue
		case '>':
			going = true
			continue
		case '+':
			fromCatcher = true
			continue
		case '1', '2', '3':
			d.kind, d.target = state.Pickoff, state.Base(code-'0')
			if fromCatcher {
				d.kind = state.CatcherThrow
			}
		case 'N':
			d.kind = state.NoPitch
		case 'V':
			d.kind, d.call = state.Automatic, state.Ball
		case 'A':
			d.kind, d.call = state.Automatic, state.Strike
		case 'B', 'I', 'P':
			d.call = state.Ball
		case 'C', 'K', 'M', 'O', 'Q', 'S', 'T':
			d.call = state.Strike
		case 'F', 'L', 'R':
			d.call = state.Foul
		case 'H', 'X', 'Y':
			d.call = state.InPlay
		case 'U':
			// A pitch whose result is unknown.
		default:
			return nil, fmt.Errorf("pitches %.40q: unknown code %q", sequence, code)
		}
		d.going = going
		going, fromCatcher = false, false
		deliveries = append(deliveries, d)
	}
	return deliveries, nil
}
