package cli

import (
	"os"
	"testing"
)

func TestColourIsOnlyForATerminalThatTakesIt(t *testing.T) {
	for _, c := range []struct {
		term, noColour string
		want           bool
	}{
		{term: "xterm", want: takesCodes(os.Stderr)},
		{term: "dumb"},
		{term: "xterm", noColour: "1"},
	} {
		t.Setenv("TERM", c.term)
		t.Setenv("NO_COLOR", c.noColour)
		if got := wantsColour(os.Stderr); got != c.want {
			t.Errorf("%+v: colour is %v", c, got)
		}
	}
}
