package push

import (
	"cmp"
	"fmt"
	"net/http"
	"strings"

	"leadoff/internal/base/levels"
	"leadoff/internal/base/words"
	"leadoff/internal/batch"
	"leadoff/policy"
	"leadoff/state"
)

// whatIf is the advice for a situation that belongs to no game.
type whatIf struct {
	Situation state.Situation `json:"situation"`
	Rules     state.Rules     `json:"rules"`
	state.Counsel
	Model string `json:"model"`
}

// serveAdvice does what leadoff advise does, with a batch's columns as its parameters.
func (s *Server) serveAdvice(w http.ResponseWriter, r *http.Request) error {
	model := s.currentModel()
	if model == nil {
		return errNoModel
	}
	query := r.URL.Query()
	level, err := levels.Resolve(state.Level(query.Get("level")), state.Interned[state.League]{})
	if err != nil {
		return err
	}
	rules := levels.Of(state.Rules{Level: level}).Rules
	situation, err := batch.SituationOf(query, model, rules)
	if err != nil {
		return state.Refusal(words.Capitalised(strings.TrimSuffix(err.Error(), ".")) + ".")
	}

	book := model.Book(rules, cmp.Or(s.config.Objective, policy.Auto))
	if team := query.Get("team"); team != "" {
		stored, err := s.strategies.Get(r.Context(), team)
		if err != nil {
			return err
		}
		if stored.Revision == 0 {
			// A mistyped team would otherwise pass for one with the default rules.
			return notFound(fmt.Sprintf("No strategy is stored for %.20q.", team))
		}
		book = book.Under(stored.Strategy)
	}
	counsel := book.Advise(situation)
	counsel.NextPitch = book.NextPitch(situation)
	return writeJSON(w, http.StatusOK, whatIf{Situation: situation, Rules: rules, Counsel: counsel, Model: model.ID()})
}
