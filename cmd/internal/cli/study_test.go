package cli

import (
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestASummaryOfInheritedSettingsKeepsThoseThatChangeAnEstimate(t *testing.T) {
	summary := func(inherited ...string) string { return strings.Join(summariseInherited(inherited), "; ") }
	Equal(t, "a setting alone", summary("sample.max_yield = 0.05"), "sample.max_yield = 0.05")
	Equal(t, "with a decision and a position",
		summary("decision.theta = dropoff", "decision.round = 0.05", "position[0].name = A", "sample.max_yield = 0.05"),
		"sample.max_yield = 0.05; the decision; the parties' positions (--verbose gives them in full)")
}
