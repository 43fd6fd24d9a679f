package retrosheet

import (
	"maps"
	"testing"
)

func TestMinusOneMeansNoID(t *testing.T) {
	const register = "name_last,name_first,key_mlbam,key_retro\nPitcher,Hal,600001,hpit0001\n"
	for _, none := range []string{"-1", "-1.0", "−1"} {
		ids := Crosswalk{}
		err := ids.Read("register.csv", []byte(register+"Oldtimer,Otto,"+none+",oldto101\n"))
		if want := (Crosswalk{"hpit0001": {ID: 600001, Name: "Hal Pitcher"}}); err != nil || !maps.Equal(ids, want) {
			t.Errorf("with %s: got %v, %v", none, ids, err)
		}
	}
	if err := (Crosswalk{}).Read("register.csv", []byte(register+"Oldtimer,Otto,-2,oldto101\n")); err == nil {
		t.Error("the id -2 was accepted")
	}
}
