package report

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"leadoff/feed/recording"
	"leadoff/internal/base/words"
	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/state"
)

func TestCardOfAGameNotYetBegun(t *testing.T) {
	t.Parallel()
	game, err := recording.Game(corpus.Path(t, "statsapi/live/778266_*"), 0)
	model := logtest.Model(t)
	var page bytes.Buffer
	if err != nil || WriteCard(&page, model, game, state.Top) != nil {
		t.Fatal(err)
	}
	s := state.Situation{Outs: 1, First: game.AwayRoster.Runners[0], Pitcher: game.HomeRoster.Pitchers[0], Catcher: game.HomeRoster.Catchers[0]}
	advice := model.Book(game.Rules, state.Runs).Advise(game.WithHands(s)).Advice
	leads := advice.Ladder
	firstRow, _, _ := strings.Cut(page.String(), "</td>")
	for _, want := range []string{
		fmt.Sprintf(`data-hand="%s">%[1]s</span>%s`, game.Hands[s.Pitcher.ID].Throws, s.Pitcher.Name),
		fmt.Sprintf("<b>%.1f</b>", leads[0]),
		fmt.Sprintf("%s</span></span>%.1f · %.1f", words.Chance(advice.Steal.Success), leads[1], leads[2]),
	} {
		if !strings.Contains(firstRow, want) {
			t.Errorf("the card's first row lacks %s", want)
		}
	}
}

func TestCardAsCSVWithAnotherCatcher(t *testing.T) {
	t.Parallel()
	script := feedtest.NewScript(1)
	script.Hands = map[int]string{210: "LL"}
	card := Card{Model: logtest.Model(t), Game: logtest.Parse(t, script.Document().JSON()), Team: "nyy"}
	firstRow := func(catcher string) map[string]string {
		card.Catcher = catcher
		rows := csvRows(t, card.Write, CSV)
		if len(rows) != 2*10 {
			t.Errorf("%d rows, want one for each of two pitchers and ten runners", len(rows))
		}
		return rows[0]
	}

	usual := firstRow("")
	if usual["catcher"] != "Player 202" || usual["throws"] != "L" || usual["team"] != "NYY" || usual["date"] != "2025-06-01" {
		t.Errorf("the first row is %v", usual)
	}
	if byPart := firstRow("r 202"); byPart["catcher"] != "Player 202" {
		t.Errorf("a part of his name gave %v", byPart)
	}
	if strong := firstRow("Patrick Bailey"); strong["steal_success"] >= usual["steal_success"] {
		t.Errorf("against Bailey the row is %v", strong)
	}
}
