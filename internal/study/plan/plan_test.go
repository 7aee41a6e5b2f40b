package plan

import (
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestRunningHasAnyOfSomeSections(t *testing.T) {
	running := Running{Sample, Fit}
	Equal(t, "one of two", running.Has(Grid, Fit), true)
	Equal(t, "neither", running.Has(Grid, Placebo), false)
	Equal(t, "none named", running.Has(), false)
}
