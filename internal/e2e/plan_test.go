//go:build unix

package e2e

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"leadoff/internal/testkit/corpus"
	"leadoff/internal/testkit/feedtest"
	"leadoff/internal/testkit/logtest"
	"leadoff/internal/testkit/must"
	"leadoff/internal/testkit/program"
	"leadoff/policy"
)

// row is a table's cells by column.
type row = map[string]string

func rowsOf(t *testing.T, table string) []row {
	t.Helper()
	lines := must.ParseCSV(t, table)
	var rows []row
	for _, line := range lines[1:] {
		cells := row{}
		for i, column := range lines[0] {
			cells[column] = line[i]
		}
		rows = append(rows, cells)
	}
	return rows
}

func tableOf(t *testing.T, rows []row) []byte {
	t.Helper()
	all := row{}
	for _, cells := range rows {
		maps.Copy(all, cells)
	}
	lines := [][]string{slices.Sorted(maps.Keys(all))}
	for _, cells := range rows {
		var line []string
		for _, column := range lines[0] {
			line = append(line, cells[column])
		}
		lines = append(lines, line)
	}
	var text bytes.Buffer
	must.Succeed(t, csv.NewWriter(&text).WriteAll(lines))
	return text.Bytes()
}

func openPlan(t *testing.T, flags ...string) *tab {
	t.Helper()
	page := program.Output(t, append([]string{"plan"}, flags...)...)
	return openTab(t, "file://"+must.TempFile(t, "plan.html", []byte(page)), tabletScreen.width, tabletScreen.height)
}

// printedAdvice is one lead or sign, or both, wherever it is in a plan.
type printedAdvice struct {
	Part                     string
	Runner, Pitcher, Catcher string
	Bases, Count             string
	Throws                   int
	Lead, Sign               string
}

// readAdvice lists every lead and sign that a plan has against a named pitcher.
const readAdvice = `(() => {
	const found = [], all = (within, selector) => [...within.querySelectorAll(selector)];
	const panels = all(document, ".scouting[data-role=pitcher]"), starter = panels[0].dataset.player;
	const catcherOf = (pitcher) => panels.find((panel) => panel.dataset.player === pitcher).dataset.with;
	const add = (part, runner, pitcher, element, more) => found.push({
		part, runner, pitcher, catcher: catcherOf(pitcher), sign: element.dataset.sign, lead: element.matches(".chip") ? element.firstChild.data : "", ...more,
	});
	const addLadder = (part, runner, pitcher, sign, chips, more) => {
		add(part, runner, pitcher, sign, more);
		chips.forEach((chip, throws) => add(part, runner, pitcher, chip, { throws, ...more }));
	};
	for (const [part, selector] of [["first page", ".signs"], ["staff card", ".staff table"], ["starter card", ".starter table"]]) {
		for (const table of all(document, selector)) for (const row of table.tBodies[0].rows) {
			const others = all(table, "th.pitcher"), marks = all(row, ".chip, .mark"), ladder = marks.splice(0, marks.length - others.length);
			if (ladder.length) addLadder(part, row.dataset.player, starter, row.querySelector(".sign"), ladder);
			marks.forEach((mark, i) => add(part, row.dataset.player, others[i].dataset.player, mark));
		}
	}
	for (const panel of all(document, ".scouting")) for (const row of all(panel, ".runners tbody tr")) {
		const { role, player, with: other } = panel.dataset, [pitcher, catcher] = role === "pitcher" ? [player, other] : [other, player];
		const [second, third] = all(row, ".sign"), runner = row.dataset.player;
		addLadder(role, runner, pitcher, second, all(row, ".chip"), { catcher });
		add(role, runner, pitcher, third, { catcher, bases: "2" });
		for (const count of all(row, ".count")) add("best counts", runner, pitcher, count, { catcher, count: count.textContent });
	}
	for (const insert of all(document, ".wristband")) for (const item of all(insert, "li")) {
		add("wristband", insert.dataset.player, item.dataset.player, item.querySelector(".chip"));
	}
	for (const insert of all(document, ".wristband")) {
		all(insert, ".rule .chip").forEach((chip, i) => add("wristband", insert.dataset.player, starter, chip, { throws: i + 1 }));
	}
	return JSON.stringify(found);
})()`

// checkAgainstAdvise compares every lead and sign of a plan, on paper and as CSV, with those of advise.
// describe gives the cells that say who three players are.
func checkAgainstAdvise(t *testing.T, b *tab, planFlags, adviseFlags []string, describe func(runner, pitcher, catcher string) row) {
	t.Helper()
	printed := must.Decode[[]printedAdvice](t, b.eval(readAdvice))
	for _, cells := range rowsOf(t, program.Output(t, slices.Concat([]string{"plan", "--format", "csv"}, planFlags)...)) {
		advice := printedAdvice{Part: "CSV", Runner: cells["runner_id"], Pitcher: cells["pitcher_id"], Catcher: cells["catcher_id"]}
		second, third := advice, advice
		second.Lead, second.Sign = cells["lead_ft"], cells["sign"]
		third.Bases, third.Sign = "2", cells["third_sign"]
		printed = append(printed, second, third)
	}

	var questions []row
	for _, p := range printed {
		question := describe(p.Runner, p.Pitcher, p.Catcher)
		maps.Copy(question, row{"outs": "1", "bases": p.Bases, "count": p.Count, "disengagements": strconv.Itoa(p.Throws)})
		questions = append(questions, question)
	}
	parts, signs := map[string]bool{}, map[string]bool{}
	for i, answer := range advise(t, questions, adviseFlags...) {
		p := printed[i]
		if p.Sign != answer["sign"] || p.Lead != "" && must.Decode[float64](t, p.Lead) != must.Decode[float64](t, answer["lead_ft"]) {
			t.Errorf("the plan has %+v, and advise %s ft and %s", p, answer["lead_ft"], answer["sign"])
		}
		parts[p.Part] = true
		signs[p.Sign] = true
	}
	if len(parts) != 8 || len(signs) != 3 {
		t.Errorf("only %v were compared, with the signs %v", parts, signs)
	}
}

func advise(t *testing.T, questions []row, flags ...string) []row {
	t.Helper()
	return rowsOf(t, program.Output(t, append([]string{"advise", "--batch", must.TempFile(t, "rows.csv", tableOf(t, questions))}, flags...)...))
}

func TestAMajorLeaguePlanEqualsAdviseAndTheRecords(t *testing.T) {
	t.Parallel()
	const springer, canning, diaz, senger = 543807, 656288, 621242, 663584
	strategy := must.TempFile(t, "rules.json", fmt.Appendf(nil, `{"never":[%d],"caution":"bold"}`, springer))
	flags := []string{corpus.Game(t, "778446"), "--team", "TOR", "--strategy", strategy}
	b := openPlan(t, flags...)
	checkAgainstAdvise(t, b, flags, []string{"--strategy", strategy}, func(runner, pitcher, catcher string) row {
		return row{"runner": runner, "pitcher": pitcher, "catcher": catcher}
	})
	if got, want := b.eval(`JSON.stringify([$(".scouting").dataset.player, $(".scouting").dataset.with].map(Number))`), fmt.Sprintf("[%d,%d]", canning, senger); got != want {
		t.Errorf("the starting battery is %s, want %s", got, want)
	}

	// Package fit checks the model's lines against Retrosheet's event files.
	seen := 0
	for _, line := range logtest.Model(t).SeasonLines {
		selector := fmt.Sprintf(`.scouting[data-role=%s][data-player="%d"] [data-season="%d"]`, line.Role, line.Player, line.Season)
		want := fmt.Sprintf("%d %d %d %d ", line.Season, line.Stolen, line.Caught, line.PickedOff)
		if line.Role == policy.Runner {
			selector = fmt.Sprintf(`.signs [data-player="%d"] .record`, line.Player)
			want = fmt.Sprintf("%d–%d", line.Stolen, line.Caught)
		}
		isPrinted := line.Player == diaz || line.Player == senger && line.Role == policy.Catcher || line.Player == springer && line.Season == 2025
		if !isPrinted {
			continue
		}
		seen++
		if got := b.eval(fmt.Sprintf(`$(%q).innerText.replace(/\s+/g, " ")`, selector)); !strings.HasPrefix(got, want) {
			t.Errorf("%s has %q, want %q", selector, got, want)
		}
	}
	if seen != 4 {
		t.Errorf("%d records were compared", seen)
	}
}

// schoolRosters are made up. Ben pitches and catches.
const schoolRosters = `team,level,leadoff_id,order,number,name,position,throws,steal_time,delivery_time,slide_step_time,move_grade,pop_time,usual_lead_ft,batting_sb,batting_cs,batting_reached,pitching_sb,pitching_cs,fielding_sb,fielding_cs,team_sb,team_cs
Owls,high-school,al,1,7,Al Ames,CF,,3.3,,,,,11,12,1,30,,,,,,
Owls,,bo,2,8,Bo Birch,C,,3.7,,,,2.2,,,,,,,,,,
Owls,,cy,3,9,Cy Cole,P,L,,1.7,,,,,1,4,25,,,,,,
Owls,,di,4,10,Di Dunn,SS,,,,,,,,,,,,,,,,
Hens,,ann,,1,Ann Arbor,RP,R,,1.75,,weak,,,,,,9,0,,,40,9
Hens,,ben,1,2,Ben Bell,C/P,R,3.4,1.5,1.25,,2.2,,,,,,,20,6,,
Hens,,cal,,3,Cal Cross,SP,L,,,,great,,,,,,4,3,,,,
Hens,,dee,2,4,Dee Dale,C,,,,,,,,,,,,,,,,
`

// inSchool returns the cells that advise takes for three players of schoolRosters. Any may be "".
func inSchool(t *testing.T) func(runner, pitcher, catcher string) row {
	players := map[string]row{}
	for _, cells := range rowsOf(t, schoolRosters) {
		players[cells["leadoff_id"]] = cells
	}
	return func(runner, pitcher, catcher string) row {
		r, p, c := players[runner], players[pitcher], players[catcher]
		return row{
			"steal_time": r["steal_time"], "runner_usual_lead_ft": r["usual_lead_ft"],
			"runner_sb": r["batting_sb"], "runner_cs": r["batting_cs"], "runner_reached": r["batting_reached"],
			"throws": p["throws"], "delivery_time": p["delivery_time"], "slide_step_time": p["slide_step_time"], "move_grade": p["move_grade"],
			"pitcher_sb": p["pitching_sb"], "pitcher_cs": p["pitching_cs"],
			"pop_time": c["pop_time"], "catcher_sb": c["fielding_sb"], "catcher_cs": c["fielding_cs"],
		}
	}
}

func TestAPlanFromRostersEqualsAdvise(t *testing.T) {
	t.Parallel()
	rosters := must.TempFile(t, "teams.csv", []byte(schoolRosters))
	for name, c := range map[string]struct{ plan, advise []string }{
		"the team's level": {nil, []string{"--level", "high-school"}},
		"other rules":      {[]string{"--level", "college", "--disengagement-limit", "1"}, []string{"--level", "college", "--disengagement-limit", "1"}},
	} {
		t.Run(name, func(t *testing.T) {
			flags := append([]string{"--rosters", rosters, "--team", "owls", "--against", "HEN"}, c.plan...)
			b := openPlan(t, flags...)
			checkAgainstAdvise(t, b, flags, append([]string{"--defence-steals", "40,9"}, c.advise...), inSchool(t))
			batteries := b.eval(`[...document.querySelectorAll(".scouting")].map(({ dataset }) => dataset.player + "+" + dataset.with)`)
			if want := "cal+ben,ben+dee,ann+ben,ben+cal,dee+cal"; batteries != want {
				t.Errorf("the panels are of %s, want %s", batteries, want)
			}
		})
	}
}

func TestARunnerGoesJustOverHisTimeOnThePocketCard(t *testing.T) {
	t.Parallel()
	strategy := must.TempFile(t, "rules.json", []byte(`{"never":["di"]}`))
	b := openPlan(t, "--rosters", must.TempFile(t, "teams.csv", []byte(schoolRosters)), "--team", "Owls", "--strategy", strategy)
	card := must.Decode[[][]string](t, b.eval(`JSON.stringify([...$(".stopwatch tbody").rows].map((row) =>
		[row.dataset.player, ...[...row.querySelectorAll("td")].map((cell) => cell.textContent)]))`))
	if never := card[3]; never[1] != "never" || never[3] != "never" {
		t.Errorf("a runner who never goes has %v", never)
	}
	b.awaitText(`.wristband[data-player=al]`, "goes if pitcher plus catcher is over "+card[0][1])
	b.awaitText(`.signs [data-player=al]`, card[0][3])

	var questions []row
	for _, cells := range card[:3] {
		for throws, i := range map[string]int{"R": 1, "L": 3} {
			untimed := inSchool(t)(cells[0], "", "")
			maps.Copy(untimed, row{"outs": "1", "throws": throws, "printed_lead": cells[i+1]})
			questions = append(questions, untimed)
			// The time is split in other ways than the plan tries, and the sign must hold well beyond it.
			for step, extra := range []float64{-0.3, -0.1, -0.02, 0, 0.01, 0.03, 0.1, 0.3} {
				timed := maps.Clone(untimed)
				pop := 2 + 0.05*float64(step)
				timed["pop_time"] = fmt.Sprintf("%.2f", pop)
				timed["delivery_time"] = fmt.Sprintf("%.2f", must.Decode[float64](t, cells[i])+extra-pop)
				timed["printed_go"] = strconv.FormatBool(extra > 0)
				questions = append(questions, timed)
			}
		}
	}
	for _, answer := range advise(t, questions, "--level", "high-school") {
		isTimed := answer["printed_go"] != ""
		sameLead := must.Decode[float64](t, answer["printed_lead"]) == must.Decode[float64](t, answer["lead_ft"])
		if isTimed && answer["printed_go"] != strconv.FormatBool(answer["sign"] == "go") || !isTimed && !sameLead {
			t.Errorf("the card and advise differ: %v", answer)
		}
	}
}

func TestAPlanSaysWhatIsMissing(t *testing.T) {
	t.Parallel()
	game := must.TempFile(t, "game.json", feedtest.NewScript(1).Document().JSON())
	var crowd strings.Builder
	for i := range 61 {
		fmt.Fprintf(&crowd, "Crowd,Player %d,\n", i)
	}
	rosters := must.TempFile(t, "teams.csv", []byte("team,name,position\nOwls,Al Ames,SS\nHens,Ben Bell,P\nLarks,Lee Lund,C\nWrens,,\n"+crowd.String()))
	files := row{"GAME": game, "TEAMS": rosters, "RULES": must.TempFile(t, "rules.json", []byte(`{"never":["al"]}`))}
	for command, want := range map[string]struct {
		status int
		says   string
	}{
		"--rosters TEAMS --team Owls --against Hens":               {0, "The Hens roster lists no catcher, so this plan assumes an average one."},
		"--rosters TEAMS --team Owls":                              {0, "Teams: Owls (1 player), Hens (1 player), Larks (1 player), Wrens (0 players), Crowd (61 players)."},
		"--rosters TEAMS --team Owls --against Larks":              {0, "The Larks roster lists no pitcher"},
		"--rosters TEAMS --team Owls --strategy RULES":             {0, "no runner on the roster has the id al"},
		"--rosters TEAMS --team Owls --against Larks --catcher Zy": {1, `"Zy" is not the name or number of exactly one catcher`},
		"--rosters TEAMS --team Wrens --against Hens":              {1, "The Wrens roster is empty"},
		"--rosters TEAMS --team Owls --against Wrens":              {1, "The Wrens roster is empty"},
		"--rosters TEAMS --team Owls --against Jays":               {1, `--against: the team "Jays" is not in the rosters, which have Owls (OWL), Hens (HEN)`},
		"--rosters TEAMS --team Owls --against owl":                {1, "cannot play itself"},
		"--rosters TEAMS --team Crowd":                             {1, "at most 60 runners"},
		"--rosters TEAMS":                                          {1, "--team: name one of the teams"},
		"GAME --team SEA":                                          {1, `the team "SEA" is not in game 1, which is NYY at BOS`},
		"GAME --against Hens":                                      {1, "--against needs --rosters"},
		"GAME --team NYY":                                          {0, "no season records"},
	} {
		args := []string{"plan", "--model", "paper"}
		for arg := range strings.FieldsSeq(command) {
			args = append(args, cmp.Or(files[arg], arg))
		}
		stdout, stderr, status := program.Run(t, args...)
		if status != want.status || !strings.Contains(stderr, want.says) || (stdout == "") != (status != 0) {
			t.Errorf("plan %s: exit %d, %d bytes, %s", command, status, len(stdout), stderr)
		}
	}
}

func TestNamesStayTextInAPlan(t *testing.T) {
	t.Parallel()
	rosters := must.TempFile(t, "teams.csv", []byte("team,name,position,note\n<b>Owls,=1+<img/src=x>,SS,\nHens,<script>alert(1)</script>,P,<i>slow\n"))
	flags := []string{"--rosters", rosters, "--team", "<b>Owls", "--against", "Hens", "--model", "paper"}
	b := openPlan(t, flags...)
	b.awaitText(".scouting", "<script>alert(1)</script>")
	b.awaitText(".note", "<i>slow")
	b.awaitText("h1", "<b>Owls")
	b.await(`!$("img") && !$("main script")`)
	checkContains(t, "the CSV", program.Output(t, append([]string{"plan", "--format", "csv"}, flags...)...), ",'=1+<img/src=x>,")
}
