package recording

import (
	"leadoff/feed/statsapi"
	"leadoff/internal/textfile"
	"leadoff/state"
)

func Game(p string, l state.Limit) (*state.Game, error) {
	b, _ := textfile.Read(p)
	return statsapi.Parse(b, l)
}
