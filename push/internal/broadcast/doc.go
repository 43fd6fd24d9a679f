// Package broadcast decides what goes on air.
//
// An output is a lasting address for a graphic: what it follows, whether it is on air,
// its delay and its look. A picture is a graphic's words. The server composes each picture
// once, when the output or its game changes, and the browser only draws it. So the
// overlay, the control page, an OGraf renderer and vMix cannot disagree. A rundown is a
// game's notes and cues, any of which an operator can take as a graphic.
package broadcast
