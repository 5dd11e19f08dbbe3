package guard

import (
	"errors"
	"io"
	"regexp"
	"testing"
)

func TestAPanicBecomesAnErrorWithItsLine(t *testing.T) {
	var none []int
	for want, do := range map[string]func(){
		`^panic at guard_test\.go:\d+: oops$`:                             func() { panic("oops") },
		`^panic at guard_test\.go:\d+: runtime error: index out of range`: func() { none[1]++ },
	} {
		if err := Do(do); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := Do(func() { panic(io.EOF) }); !errors.Is(err, io.EOF) {
		t.Errorf("got %v, want it to wrap the error that was raised", err)
	}
}
