package policy

import (
	"errors"
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	t.Parallel()
	m := load(t, "default")
	for query, want := range map[string]int{
		"660670":            660670,
		"RONALD ACUNA":      660670,
		"Acuña Jr., Ronald": 660670,
		"j. t. realmuto":    592663,
		"ohtani":            660271,
		"P90":               -90,
		"999999999":         999999999,
	} {
		if got := find(t, m, query, Runner); got.ID != want {
			t.Errorf("%s is %v", query, got)
		}
	}
	if catcher, pitcher := find(t, m, "Will Smith", Catcher), find(t, m, "Will Smith", Pitcher); catcher.ID != 669257 || pitcher.ID != 519293 {
		t.Errorf("the Will Smiths are %v and %v", catcher, pitcher)
	}
	if _, err := m.Find("Luis Garcia", Pitcher); err == nil || !strings.Contains(err.Error(), "ambiguous") || !strings.Contains(err.Error(), "677651") {
		t.Errorf("an ambiguous name: %v", err)
	}
	if _, err := m.Find("Corbin Carol", Runner); !errors.Is(err, ErrUnknownPlayer) || !strings.Contains(err.Error(), "did you mean Corbin Carroll") {
		t.Errorf("a misspelt name: %v", err)
	}
}
