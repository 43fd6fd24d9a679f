package label

import "testing"

func TestALabelIsTheFirstThatIsFree(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name  string
		taken []string
		want  string
	}{
		{"Hill Valley Hens", nil, "HIL"},
		{"Hill Valley Hens", []string{"HIL"}, "HEN"},
		{"Hill Valley Hens", []string{"HIL", "HEN"}, "HVH"},
		{"Springfield", []string{"SPR"}, "SPRI"},
		{"Owl", []string{"OWL", "OWL2"}, "OWL3"},
		{"Boston Owls", nil, "OWL"},
		{"Águilas", nil, "ÁGU"},
		{"?!", nil, "TEA"},
	} {
		if got := For(c.name, c.taken); got != c.want {
			t.Errorf("%s, with %v taken, is %s, want %s", c.name, c.taken, got, c.want)
		}
	}
}
