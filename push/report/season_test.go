package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/state/store"
)

type writer func(io.Writer, Format) error

func written(t *testing.T, write writer, format Format) string {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func csvRows(t *testing.T, write writer, format Format) (rows []map[string]string) {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(written(t, write, format))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// threeGames each have a steal by player 101 and one by 201. By the last, 101 has been traded.
func threeGames(t *testing.T, reader Reader) Season {
	t.Helper()
	var logs [][]store.Entry
	for i, visitors := range []string{"OAK", "ATH", "SEA"} {
		script := feedtest.NewScript(i+1).Single().Pitches("B").Action("stolen_base_2b", move(101, "2B")).Outs(3).
			Single().Pitches("B").Action("stolen_base_2b", move(201, "2B"))
		script.Date = fmt.Sprintf("2025-06-0%d", i+1)
		script.Names = map[int]string{101: "=<b>Traded"}
		log := logOf(t, script.Document().With("F").JSON())
		for j := range log {
			log[j].Info.Away.Abbreviation = visitors
		}
		logs = append(logs, log)
	}
	reader.Model = logtest.Model(t)
	return Season{Reader: reader, Games: func(yield func(*Report, error) bool) {
		for _, log := range logs {
			if !yield(reader.Read(log), nil) {
				return
			}
		}
	}}
}

func TestSeasonHasALineForEachGameAndThenEachRunnerAndTeam(t *testing.T) {
	t.Parallel()
	for team, want := range map[string][]string{
		"":    {"game 1", "game 2", "game 3", "runner 201 BOS 3", "runner 101 OAK 2", "runner 101 SEA 1", "pitcher 210 BOS 3", "pitcher 110 OAK 2", "pitcher 110 SEA 1"},
		"bos": {"game 1", "game 2", "game 3", "runner 201 BOS 3", "pitcher 210 BOS 3"},
	} {
		var got []string
		for text := range strings.Lines(written(t, threeGames(t, Reader{Team: team}).Write, JSONLines)) {
			var line struct {
				Type, Game string
				totals
			}
			if err := json.Unmarshal([]byte(text), &line); err != nil {
				t.Fatal(err)
			}
			if line.Type == "game" {
				got = append(got, "game "+line.Game)
			} else {
				got = append(got, fmt.Sprint(line.Type, " ", line.Player.ID, " ", line.Team, " ", line.Steals))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("for %q:\n got %q\nwant %q", team, got, want)
		}
	}
}

func TestAClubsTeamRowsAddUpToItsPage(t *testing.T) {
	t.Parallel()
	season := threeGames(t, Reader{Team: "bos"})
	steals := map[string]int{}
	for _, row := range csvRows(t, season.Write, TotalsCSV) {
		steals[row["role"]+" "+row["team"]] += must.Decode[int](t, row["steals"])
	}
	if steals["team BOS"] != 3 || steals["game "] != 6 || !strings.Contains(written(t, season.Write, HTML), `id="steals">3<`) {
		t.Errorf("the steals are %v", steals)
	}
}

func TestEveryRowOfASeasonHasItsGameAndDate(t *testing.T) {
	t.Parallel()
	season := threeGames(t, Reader{})
	for _, format := range []Format{CSV, TotalsCSV, AttemptsCSV, CuesCSV} {
		games := map[string]bool{}
		for _, row := range csvRows(t, season.Write, format) {
			games[row["game"]] = true
			if row["date"] != "2025-06-0"+row["game"] || strings.HasPrefix(row["runner"]+row["player"], "=") {
				t.Errorf("%s has the row %v", format, row)
			}
		}
		if len(games) != 3 {
			t.Errorf("%s has rows of the games %v", format, games)
		}
	}
}

func TestSeasonPageStandsAloneAndLinksToEachGame(t *testing.T) {
	t.Parallel()
	page := written(t, threeGames(t, Reader{}).Write, HTML)
	for _, want := range []string{`id="steals">6<`, `href="#game-2"`, `id="game-2"`, "=&lt;b&gt;Traded", "Jun 3"} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
	if strings.Contains(page, `href="/`) || strings.Contains(page, `"NaN`) || strings.Count(page, "<circle") != 2*3 {
		t.Error("want no link to a server, and a dot for each day in each plot")
	}
}

func TestEachRunnerHasAPageWithOnlyHisOwnPlays(t *testing.T) {
	t.Parallel()
	page := written(t, threeGames(t, Reader{}).Write, HTML)
	var steals []int
	for _, link := range regexp.MustCompile(`href="#(runner-\w+)"`).FindAllStringSubmatch(page, -1) {
		_, rest, _ := strings.Cut(page, `id="`+link[1]+`"`)
		his, _, _ := strings.Cut(rest, "</section>")
		steals = append(steals, strings.Count(his, "Stole second"))
	}
	// The traded runner has a page for each of his two teams.
	if !slices.Equal(steals, []int{3, 2, 1}) {
		t.Errorf("the pages have %v steals", steals)
	}
}

func TestEachReportSaysWhatItsWorthOfAnAttemptIncludes(t *testing.T) {
	t.Parallel()
	season := threeGames(t, Reader{})
	if page := written(t, season.Write, HTML); !strings.Contains(page, "Runs, on attempts") || !strings.Contains(page, "on a pitch that drew a throw") {
		t.Error("the season's page does not say what is expected of an attempt")
	}
	for game := range season.Games {
		if !strings.Contains(written(t, game.Write, HTML), "runs over the whole pitch: ") {
			t.Error("a game's page does not say what going is worth over")
		}
	}
}

func TestASeasonFailsIfAGameDoes(t *testing.T) {
	t.Parallel()
	damaged := errors.New("damaged")
	season := Season{Games: func(yield func(*Report, error) bool) { yield(nil, damaged) }}
	for _, format := range []Format{HTML, JSONLines, TotalsCSV} {
		if err := season.Write(io.Discard, format); !errors.Is(err, damaged) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

func TestMeasuredLeadsLessTheirOffsetCostMoreTheFurtherTheyAreFromTheAdvice(t *testing.T) {
	t.Parallel()
	// The plays are numbered from 1: the single, four pitches with him on first, the steal, and one with him on second.
	script := feedtest.NewScript(1).WithPlayIDs().Single().Pitches("BCBC").Action("stolen_base_2b", move(101, "2B")).Pitches("B")
	log := logOf(t, script.Document().JSON())
	const offset = 0.6
	leads := map[string]float64{"play-1-7": 15, "play-of-another-game": 10}
	gaps := []float64{0, -2, 1, 3}
	for i, gap := range gaps {
		leads[fmt.Sprint("play-1-", i+2)] = log[i+1].Advice.Lead + offset + gap
	}
	r := Reader{Model: logtest.Model(t), Leads: leads, LeadOffset: offset}.Read(log)

	rows := csvRows(t, r.Write, CSV)
	if len(rows) != 5 || rows[3]["result"] != "steal" || rows[4]["base"] != "2" || rows[4]["advised_ft"] != "" {
		t.Fatalf("the rows are %v", rows)
	}
	var costs []float64
	for i, gap := range gaps {
		if rows[i]["gap_ft"] != fmt.Sprint(gap) {
			t.Errorf("want a gap of %v in %v", gap, rows[i])
		}
		cost, _ := strconv.ParseFloat(rows[i]["cost"], 64)
		costs = append(costs, cost)
	}
	if costs[0] != 0 || costs[1] <= 0 || costs[2] <= 0 || costs[3] <= costs[2] {
		t.Errorf("the gaps %v cost %v", gaps, costs)
	}
	if page := written(t, r.Write, HTML); !strings.Contains(page, "<b>5</b>, of which <b>4</b>") || !strings.Contains(page, "0.6 ft taken off") {
		t.Error("the page does not say how many were compared, or what was taken off")
	}
}
