package settings

import (
	"testing"

	"github.com/pelletier/go-toml/v2"

	. "example.com/gamma/internal/support/testkit"
)

func TestImpossibleKeysOfADecisionAreRefused(t *testing.T) {
	const cited = "[[published]]\nstudy = 'S'\nsource = 'T'\n"
	for text, want := range map[string]string{
		"[[published]]\nstudy = 'S'":                             "source",
		cited + "low = 0.4":                                      "quantity",
		cited + "quantity = 'γ'":                                 "give the figure",
		cited + "quantity = 'γ'\nlow = 40":                       "fractions",
		cited + "quantity = 'γ'\nlow = 0.5\nhigh = 0.4":          "above high",
		cited + "quantity = 'γ'\nlow = 0.5\nbound = 'at most'":   "at least",
		cited + "quantity = 'γ'\nlow = 0.5\nmethod = 'decisoin'": "did you mean",
		cited + "cash = 0.8\nfranked = 1":                        "tax_rate",
		"decision = { gamma = 0.4, in_force = 40 }":              "in_force is 40",
		"decision = { gamma = 0.4, response = 'No.' }":           "belongs in a [[position]]",
		"position = [{ name = 'A', gamma = 0.4, in_force = 0 }]": "belongs in [decision]",
	} {
		s := Default()
		OK(t, toml.Unmarshal([]byte(text), &s))
		Refused(t, s.ValidateTables(), want)
	}
}
