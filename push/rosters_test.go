package push_test

import (
	"strings"
	"testing"

	"leadoff/internal/node"
	"leadoff/push"
)

func TestRosterRoutes(t *testing.T) {
	t.Parallel()
	s := newSite(t, node.Config{Access: push.Access{ReadToken: "read", ScorerToken: "score"}})
	const table = "number,name,steal_time\n2,=Smith,3.5\n"
	// Each request sees what those before it did.
	for _, c := range []struct {
		line   string
		body   string
		status int
		want   string
	}{
		{"POST /v1/rosters?team=Owls&token=read", table, 403, ""},
		{"POST /v1/rosters?team=Owls&token=score", table, 200, `"label":"OWL"`},
		{"POST /v1/rosters?team=Owls&file=owls.csv&token=score", table + "3,Park,35\n", 422, "owls.csv: line 3"},
		{"POST /v1/rosters?team=Owls&token=score", strings.Repeat("x", 512<<10+1), 413, "512 KiB"},
		{"POST /v1/rosters?token=score", `{"name":"Owlets","label":"OWL"}`, 422, "another team's"},
		{"GET /v1/rosters", "", 401, ""},
		{"GET /v1/rosters/owl?format=csv&token=read", "", 200, ",'=Smith,"},
		{"GET /v1/rosters/OWL?format=xls&token=read", "", 400, "json or csv"},
		{"PUT /v1/rosters/OWL?token=read", `{"name":"Barn Owls","revision":1}`, 403, ""},
		{"PUT /v1/rosters/OWL?token=score", `{"name":"Barn Owls","revision":1}`, 200, `"revision":2`},
		{"PUT /v1/rosters/OWL?token=score", `{"name":"Snowy Owls","revision":1}`, 409, "changed"},
		{"DELETE /v1/rosters/OWL?token=read", "", 403, ""},
		{"DELETE /v1/rosters/OWL?token=score", "", 204, ""},
		{"GET /v1/rosters/OWL?token=read", "", 404, "No such roster"},
	} {
		mediaType := "text/csv"
		if strings.HasPrefix(c.body, "{") {
			mediaType = "application/json"
		}
		if status, body := s.request(c.line, c.body, "Content-Type", mediaType); status != c.status || !strings.Contains(body, c.want) {
			t.Errorf("%s: %d %.200s, want %d with %q", c.line, status, body, c.status, c.want)
		}
	}
}
