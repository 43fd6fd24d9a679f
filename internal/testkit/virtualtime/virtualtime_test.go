package virtualtime

import (
	"sync"
	"testing"
	"time"
)

// With synctest.Test in its place, this nearly always crashes under the race detector.
func TestTimersThatAreAlreadyDueCanFireTogether(t *testing.T) {
	Test(t, func(t *testing.T) {
		began := time.Now()
		var readers sync.WaitGroup
		for range 8 {
			readers.Go(func() {
				for range 5000 {
					<-time.After(0)
				}
				time.Sleep(time.Hour)
			})
		}
		readers.Wait()
		if elapsed := time.Since(began); elapsed != time.Hour {
			t.Errorf("%v passed, want exactly an hour", elapsed)
		}
	})
}
