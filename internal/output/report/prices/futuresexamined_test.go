package prices

import (
	. "example.com/gamma/internal/support/testkit"

	"testing"

	"example.com/gamma/futures"
)

func TestTheSentenceOnLeavingOutAFirmsTrades(t *testing.T) {
	low := futures.FirmRemoval{Theta: new(0.1)}
	high := futures.FirmRemoval{Theta: new(0.4)}
	needed := futures.FirmRemoval{Code: "AAA"}
	for want, removals := range map[string][]futures.FirmRemoval{
		"Without any one firm it is 0.100 to 0.400.":                     {high, low},
		"There is no θ without AAA. Without any other firm it is 0.100.": {needed, low},
		"There is no θ without AAA, or without BBB.":                     {needed, {Code: "BBB"}},
	} {
		Equal(t, "the sentence", firmRemovalSentence(0.2, removals), "With every firm, θ is 0.200. "+want)
	}
}
