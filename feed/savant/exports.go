package savant

import (
	"fmt"
	"slices"

	"leadoff/internal/base/spreadsheet"
	"leadoff/state"
)

// export is one kind of file that Savant offers.
type export struct {
	// keyColumns identify this kind: no later kind in exports has any of them.
	keyColumns []string
	// path is a format string that takes the season.
	path string
	id   string
	// An export must have its first measure, and may lack the others.
	measures []measure
}

// measure is one skill's column in an export.
type measure struct {
	skill     state.Skill
	column    string
	low, high float64
	// counts are the columns whose sum is the number of plays behind a value.
	counts []string
}

var (
	chances  = []string{"n_init"}
	attempts = []string{"n_sb", "n_cs"}
)

var exports = []export{
	{
		keyColumns: []string{"pop_2b_sba"},
		path:       "/leaderboard/poptime?year=%d&min2b=0&min3b=0&csv=true",
		id:         "entity_id",
		measures: []measure{
			{skill: state.PopTime, column: "pop_2b_sba", low: 1, high: 4, counts: []string{"pop_2b_sba_count"}},
		},
	},
	{
		keyColumns: []string{"runs_prevented_on_running_attr", "n_pitcher_cs_aa", "net_attr_plus"},
		path:       "/leaderboard/pitcher-running-game?game_type=Regular&n=1&season_start=%d&season_end=%[1]d&target_base=2B&csv=true",
		id:         "player_id",
		measures: []measure{
			{skill: state.LeadAllowed, column: "r_primary_lead", low: 0, high: 45, counts: chances},
			{skill: state.GroundAllowed, column: "r_sec_minus_prim_lead", low: -45, high: 45, counts: chances},
			{skill: state.JumpAllowed, column: "r_secondary_lead_sbx", low: 0, high: 90, counts: attempts},
			{skill: state.RateAllowed, column: "rate_sbx", low: 0, high: 1, counts: chances},
		},
	},
	{
		keyColumns: []string{"runs_stolen_on_running_act", "net_act_plus"},
		path:       "/leaderboard/basestealing-run-value?n=1&season_start=%d&season_end=%[1]d&csv=true",
		id:         "player_id",
		measures: []measure{
			{skill: state.LeadTaken, column: "r_primary_lead", low: 0, high: 45, counts: chances},
			{skill: state.JumpTaken, column: "r_secondary_lead_sbx", low: 0, high: 90, counts: attempts},
			{skill: state.RateTaken, column: "rate_sbx", low: 0, high: 1, counts: chances},
		},
	},
	{
		keyColumns: []string{"arm_strength", "sb_attempts"},
		path:       "/leaderboard/catcher-throwing?game_type=Regular&n=1&season_start=%d&season_end=%[1]d&split=no&type=Cat&csv=true",
		id:         "player_id",
		measures: []measure{
			{skill: state.ArmStrength, column: "arm_strength", low: 30, high: 110},
			{skill: state.PopTime, column: "pop_time", low: 1, high: 4, counts: []string{"sb_attempts"}},
		},
	},
	{
		keyColumns: []string{"sprint_speed", "competitive_runs"},
		// Savant ignores a parameter that it does not know and returns the current season, so both forms
		// are sent.
		path: "/leaderboard/sprint_speed?year=%d&min_season=%[1]d&max_season=%[1]d&min=0&csv=true",
		id:   "player_id",
		measures: []measure{
			{skill: state.SprintSpeed, column: "sprint_speed", low: 10, high: 35},
		},
	},
}

// Path returns where on Savant's site a season's export of a skill is, or "" if there is none.
func Path(skill state.Skill, season int) string {
	for _, e := range exports {
		if slices.ContainsFunc(e.measures, func(m measure) bool { return m.skill == skill }) {
			return fmt.Sprintf(e.path, season)
		}
	}
	return ""
}

// headerColumns returns the columns that identify an export's header row.
func headerColumns() []string {
	columns := []string{"player_id", popTimeArm}
	for _, e := range exports {
		columns = append(columns, e.keyColumns...)
	}
	return columns
}

// kindOf returns which export a table is, or false if it is none of them.
func kindOf(table *spreadsheet.Table) (export, bool) {
	for _, e := range exports {
		if slices.ContainsFunc(e.keyColumns, table.Has) {
			return e, true
		}
	}
	return export{}, false
}
