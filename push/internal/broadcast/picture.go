package broadcast

import (
	"leadoff/state"
)

// Kind names a graphic.
type Kind string

// The kinds of graphic.
const (
	Lead Kind = "lead"
	// Steal has the chance of a runner who has no lead to choose.
	Steal Kind = "steal"
	// Call has the steal call as its headline.
	Call    Kind = "call"
	Attempt Kind = "attempt"
	// Outlook has the batter's lead, should he reach first.
	Outlook Kind = "outlook"
	// Note and Cue are shown only when an operator takes that item.
	Note Kind = "note"
	Cue  Kind = "cue"
)

// Picture is a graphic's words. Any may be empty.
type Picture struct {
	Kind Kind `json:"kind"`
	// Tags qualify it, as a replay or an estimate, say.
	Tags []string `json:"tags,omitempty"`
	// Heading, Figure and Unit are the headline.
	Heading string `json:"heading"`
	Figure  string `json:"figure"`
	Unit    string `json:"unit"`
	Name    string `json:"name"`
	Detail  string `json:"detail"`
	Cells   []Cell `json:"cells,omitempty"`
	Strip   *Strip `json:"strip,omitempty"`

	// attempt is what a picture of that kind is about.
	attempt *attempt
	// caption is the line to read out with it, if that is not the latest update's.
	caption string
}

// Cell is a small figure under the name.
type Cell struct {
	Label string `json:"label"`
	Value string `json:"value"`
	Lit   bool   `json:"lit"`
}

// Strip is the line at the foot.
type Strip struct {
	Label string `json:"label"`
	// Call is the sign as one of three verdicts, which is all that older OGraf packages can draw.
	Call  state.Verdict `json:"call"`
	Text  string        `json:"text"`
	Aside string        `json:"aside"`
	// Sign is empty where Call is. SignWords is how it reads.
	Sign      state.Sign `json:"sign,omitempty"`
	SignWords string     `json:"sign_words,omitempty"`
}

// signStrip returns a strip with a call's sign and the reason for it.
func signStrip(label string, call *state.StealCall, text string) *Strip {
	sign := call.SignGiven()
	return &Strip{Label: label, Call: sign.Verdict(), Sign: sign, SignWords: sign.Words(), Text: text, Aside: call.Why()}
}

// composePicture returns nil if nothing is to be on air. The rundown is read only for an output with an item.
func composePicture(m moment, output Output, rundown *Rundown) *Picture {
	var picture *Picture
	if output.showsItem() {
		picture = rundown.pictureOf(output.Item)
	} else {
		picture = choosePicture(m, output.Look, output.Air)
	}
	if picture == nil {
		return nil
	}
	var tags []string
	if source := sourceTags[m.Info.Source]; source != "" {
		tags = append(tags, source)
	}
	tags = append(tags, picture.Tags...)
	if m.Status == state.Review {
		tags = append(tags, "Under review")
	}
	if m.corrected {
		tags = append(tags, "Correction")
	}
	picture.Tags = tags
	return picture
}

// sourceTags mark a game that is not happening now.
var sourceTags = map[state.Source]string{
	state.FromReplay: "Replay",
	state.Simulated:  "Simulated",
}

func choosePicture(m moment, look Look, air Air) *Picture {
	call := m.StealCall
	if look.Steals == Never {
		call = nil
	}
	isIn := air == In
	attempt := attemptPicture(m.attempt)

	switch {
	case air != Auto && !isIn:
		return nil
	case attempt != nil && m.attempt.isNews && (isIn || look.Attempts):
		return attempt
	case m.Advice != nil && call != nil && look.Steals == AsHeadline:
		return callPicture(m.Update)
	case m.Advice != nil:
		return leadPicture(m.Update, call)
	case attempt != nil && isIn:
		// It stays until the next play, so that it can be taken in after a replay.
		return attempt
	case call != nil && look.Steals == AsHeadline:
		return callPicture(m.Update)
	case call != nil && (isIn || look.Steals == ForEveryBase):
		return stealPicture(m.Update)
	case m.IfBatterReaches != nil && isIn:
		return outlookPicture(m.Update)
	default:
		return nil
	}
}
