package broadcast

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"time"

	"leadoff/internal/base/times"
	"leadoff/internal/document"
	"leadoff/push/internal/freshness"
	"leadoff/push/internal/live"
	"leadoff/push/internal/schedule"
	"leadoff/push/internal/teams"
	"leadoff/state"
	"leadoff/state/store"
)

// repeatEvery lets a graphic tell a quiet game from a dead connection. OGraf packages
// that are already installed go blank after 3.5 s of silence, so it cannot grow.
const repeatEvery = time.Second

var staleFaults = map[freshness.StaleReason]string{
	freshness.FeedSilent:   "The advice is stale: the feed has gone quiet.",
	freshness.StoreFailed:  "The advice is stale: the server cannot use its store.",
	freshness.ScorerSilent: "The advice is stale: nothing has been scored for ten minutes.",
}

// Address is what a graphic's URL asks for. Graphics with equal addresses share one topic.
type Address struct {
	// named is false for a game's overlay, which has no output.
	named  bool
	output string
	// preview shows the graphic as if it were taken in, or else a sample.
	preview bool
	// monitor is set for an operator's own page, which gets the rundown, and is told how many graphics the output has.
	monitor bool
	// settings override the output's. They are an encoded query, in order of name.
	settings string
}

// AddressOf leaves out whatever does not affect the picture, such as a token or a cache buster.
func AddressOf(query url.Values) Address {
	settings := url.Values{}
	for field := range setters {
		if text := query.Get(field); text != "" {
			settings.Set(field, text)
		}
	}
	return Address{
		named:    query.Has("output"),
		output:   query.Get("output"),
		preview:  query.Has("preview"),
		monitor:  query.Has("monitor"),
		settings: settings.Encode(),
	}
}

// Graphic is what an address has on air at one moment.
type Graphic struct {
	// output has the address's own settings. It is nil if the name or the delay is wrong, or it cannot be read.
	output *Output
	// game is "" if the output has none.
	game  string
	shown live.Delayed
	// fault says why nothing can be on air, whatever the operator sets. It is for him to read, and never goes on air.
	fault string
	// picture is nil while nothing is to be on air.
	picture *Picture
	// rundown is nil unless the address needs it, and the game can be shown.
	rundown *Rundown

	message *live.Repeated
}

// Message is all that a graphic, or its control page, needs to draw itself.
type Message struct {
	Type   string  `json:"type"`
	Output *Output `json:"output"`
	Game   string  `json:"game"`
	// Info is null for a game that is missing.
	Info    *state.Info `json:"info"`
	Caption string      `json:"caption"`
	Fault   string      `json:"fault"`
	Picture *Picture    `json:"picture"`
	// Graphics is how many are connected to the output on this node. Only a monitor is told.
	Graphics *int `json:"graphics,omitempty"`
	// Rundown too is only for a monitor. It is left out while there is a fault.
	Rundown *Rundown `json:"rundown,omitempty"`
}

// Graphics has a topic for each address that is in use.
type Graphics struct {
	*live.Topics[Address, Graphic]

	stored      document.Collection[Output]
	outputs     *live.Topics[string, storedOutput]
	games       *live.Games
	rundownLogs *live.Topics[string, rundownLog]
	teams       *teams.Teams
	audiences   *audiences
	logger      *slog.Logger
}

// storedOutput is the result of reading an output.
type storedOutput struct {
	Output
	// fault is why it could not be read, or "".
	fault string
}

// NewGraphics returns the graphics of a store's outputs and games.
func NewGraphics(hub *live.Hub, logs store.Store, games *live.Games, teams *teams.Teams, logger *slog.Logger) *Graphics {
	g := &Graphics{stored: OutputsIn(logs), games: games, teams: teams, logger: logger}
	g.audiences = newAudiences(hub)
	g.outputs = live.NewTopics(hub, g.loadOutput)
	g.rundownLogs = live.NewTopics(hub, g.loadRundownLog)
	g.Topics = live.NewTopics(hub, g.load)
	return g
}

// DocumentChanged takes the store's notice that a document has been written. It never blocks.
func (g *Graphics) DocumentChanged(kind, name string) {
	if kind == outputKind.Plural {
		g.outputs.Changed(name)
	}
}

func (g *Graphics) loadOutput(ctx context.Context, _ *live.Inputs, name string, old *storedOutput) live.Result[storedOutput] {
	found, err := g.stored.Get(ctx, name)
	next := &storedOutput{Output: found}
	isMissing := errors.Is(err, ErrNotFound)
	if isMissing {
		err = noSuchOutput(name)
	}
	if err != nil {
		next.fault = faultOf(err)
	}
	changed := old == nil || *next != *old
	if changed && err != nil && !isMissing && !errors.Is(err, context.Canceled) {
		g.logger.Warn("cannot read an output; its graphics are blank", "output", name, "error", err)
	}
	return live.Result[storedOutput]{
		Value:   next,
		Changed: changed,
		Next:    time.Now().Add(live.PollEvery),
		Missing: isMissing,
	}
}

func noSuchOutput(name string) error {
	return refuse("There is no output with the name “%.50s”.", name)
}

func (g *Graphics) load(_ context.Context, inputs *live.Inputs, address Address, old *Graphic) live.Result[Graphic] {
	graphic := &Graphic{}
	again, err := g.compose(inputs, address, graphic)
	if err != nil {
		graphic.fault = faultOf(err)
	}

	var oldMessage *live.Repeated
	if old != nil {
		oldMessage = old.message
	}
	message := graphic.messageFor(address)
	if address.monitor {
		message.Graphics = g.audiences.sizeOf(inputs, address.output)
		message.Rundown = graphic.rundown
	}
	// A message's fields can always be encoded.
	text, _ := json.Marshal(message)
	graphic.message = live.Repeat(oldMessage, text, repeatEvery)
	return live.Result[Graphic]{Value: graphic, Changed: graphic.message != oldMessage, Next: again, Missing: graphic.output == nil}
}

// compose fills in as much of a graphic as it can. Its error is why nothing can be on air.
// It also returns when to compose again though no input has changed, or zero.
func (g *Graphics) compose(inputs *live.Inputs, address Address, graphic *Graphic) (again time.Time, err error) {
	output, err := g.outputAt(inputs, address)
	if err != nil {
		return time.Time{}, err
	}
	graphic.output = &output

	var game *live.Game
	graphic.game, game, err = g.gameOf(inputs, output)
	if err != nil {
		return time.Time{}, err
	}

	log := game.Value()
	delay := time.Duration(output.Delay)
	now := time.Now()
	graphic.shown, err = log.Delayed(delay, now)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return now.Add(live.PollEvery), refuse("There is no game with the id “%s”.", graphic.game)
	case err != nil:
		// A failed read of earlier entries leaves the game's topic as it was, so nothing else would prompt a retry.
		return now.Add(live.PollEvery), err
	case graphic.shown.Health.IsStale():
		return graphic.shown.Until, state.Refusal(staleFaults[graphic.shown.Health.Reason])
	case graphic.shown.Latest == nil:
		return graphic.shown.Until, refuse("The delay has not yet reached this game.")
	}

	m, until := momentAt(log, graphic.shown.Latest, delay, now)
	if address.monitor || output.showsItem() {
		topic, err := g.rundownLogs.Input(inputs, graphic.game)
		if err != nil {
			return time.Time{}, err
		}
		graphic.rundown = topic.Value().at(m)
	}
	graphic.picture = composePicture(m, output, graphic.rundown)
	return times.Earliest(graphic.shown.Until, until), nil
}

// outputAt returns the output that an address names, with the address's own settings.
// An address that names none has the default look, and is in Auto.
func (g *Graphics) outputAt(inputs *live.Inputs, address Address) (Output, error) {
	output := NewOutput("")
	output.Air = Auto
	if address.named {
		name, err := storedName(address.output)
		if err != nil {
			return Output{}, noSuchOutput(address.output)
		}
		topic, err := g.outputs.Input(inputs, name)
		if err != nil {
			return Output{}, err
		}
		stored := topic.Value()
		if stored.fault != "" {
			return Output{}, state.Refusal(stored.fault)
		}
		output = stored.Output
	}

	// AddressOf encoded these, so they parse.
	settings, _ := url.ParseQuery(address.settings)
	if err := output.override(settings); err != nil {
		return Output{}, err
	}
	if address.preview {
		output.Air = In
		output.Item = ""
	}
	return output, nil
}

// gameOf returns the id and the topic of the game that an output follows now.
func (g *Graphics) gameOf(inputs *live.Inputs, output Output) (string, *live.Game, error) {
	if output.Game != "" {
		game, err := g.games.Input(inputs, output.Game)
		return output.Game, game, err
	}
	if output.Team == "" {
		return "", nil, refuse("This output follows no team or game yet.")
	}

	topic, err := g.teams.Input(inputs, teams.Key{Label: output.Team, Delay: time.Duration(output.Delay)})
	if err != nil {
		return "", nil, err
	}
	team := topic.Value()
	switch {
	case team.Log != nil:
		return *team.Game, team.Log, nil
	case errors.Is(team.Err, schedule.ErrNoTeam):
		return "", nil, refuse("There is no team with the label “%s”.", output.Team)
	case team.Err != nil:
		return "", nil, fmt.Errorf("find the game of %s: %w", output.Team, team.Err)
	case team.FeedIsUnreachable:
		return "", nil, refuse("The feed cannot be reached, so the game of %s is not known.", output.Team)
	default:
		return "", nil, refuse("This server has no game of %s yet.", output.Team)
	}
}

// faultOf hides the store's own errors from the operator, because they name paths and addresses.
func faultOf(err error) string {
	if refusal, ok := errors.AsType[state.Refusal](err); ok {
		return string(refusal)
	}
	return staleFaults[freshness.StoreFailed]
}

func (g *Graphic) messageFor(address Address) Message {
	message := Message{Type: "graphic", Output: g.output, Game: g.game, Fault: g.fault, Picture: g.picture}
	if latest := g.shown.Latest; latest != nil {
		message.Info = &latest.Info
		if g.fault == "" {
			message.Caption = g.caption()
		}
	}
	if address.preview && g.picture == nil && g.output != nil {
		message.Picture = samplePicture(g.output.Look)
	}
	return message
}

// caption returns the line to read out. It is about what is on air, which may be behind the game.
func (g *Graphic) caption() string {
	if g.picture != nil && g.picture.caption != "" {
		return g.picture.caption
	}
	return g.shown.Latest.Caption
}

// stream sends a graphic's message when it changes, and repeats it in between.
type stream struct {
	graphic  *live.Topic[Graphic]
	repeater live.Repeater
}

// NewStream returns the stream of an address's topic, for one client.
func (g *Graphics) NewStream(address Address, graphic *live.Topic[Graphic]) live.Stream {
	s := &stream{graphic: graphic}
	if isOperators := address.preview || address.monitor; isOperators || !address.named {
		return s
	}
	return countedStream{stream: s, audiences: g.audiences, output: address.output}
}

func (s *stream) Send(c *live.Client, now time.Time) (time.Time, error) {
	return s.repeater.Send(c, s.graphic.Value().message, now)
}
