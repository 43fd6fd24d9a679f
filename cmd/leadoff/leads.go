package main

import (
	"fmt"
	"strings"

	"leadoff/feed/leads"
	"leadoff/internal/base/textfile"
	"leadoff/state/store"
)

// leadsTable is a file of measured leads. The zero leadsTable stands for none.
type leadsTable struct {
	path     string
	byPlay   map[string]float64
	summary  string
	isSavant bool
}

// readLeads reads the file that --leads names, if any.
func readLeads(path string) (leadsTable, error) {
	if path == "" {
		return leadsTable{}, nil
	}
	text, err := textfile.Read(path)
	if err != nil {
		return leadsTable{}, err
	}
	byPlay, summary, err := leads.ReadWithSummary(path, text)
	return leadsTable{path: path, byPlay: byPlay, summary: summary, isSavant: leads.IsAttempts(text)}, err
}

// countMatches returns how many of a log's plays have a measured lead.
func (t leadsTable) countMatches(log []store.Entry) (matches int64) {
	if t.path == "" {
		return 0
	}
	for _, u := range store.StandingPlays(log) {
		if _, found := t.byPlay[strings.ToLower(u.Play.ID)]; found {
			matches++
		}
	}
	return matches
}

// describeMatches says what was used of the table, and how many of its leads were on the games' plays.
func (t leadsTable) describeMatches(to console, matches int64) {
	switch {
	case t.path == "":
	case matches == 0:
		describeTable(to, t.path, t.summary+" Warning: no lead matches a play of these games; play_id must be the feed's playId.")
	default:
		describeTable(to, t.path, fmt.Sprintf("%s Leads that match a play of these games: %d of %d.", t.summary, matches, len(t.byPlay)))
	}
}
