package rscript

import (
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func written(t *testing.T, s Script) string {
	var out strings.Builder
	testkit.OK(t, Write(&out, s))
	return out.String()
}

func TestTextStaysText(t *testing.T) {
	for text, want := range map[string]string{
		`"); quit() #`:    `"\"); quit() #"`,
		`ends in \`:       `"ends in \\"`,
		"a\nquit()\r\x00": `"a quit()  "`,
		"θa\u202e\xff":    `"\U{3b8}a\U{202e}\U{fffd}"`,
	} {
		testkit.Contains(t, written(t, Script{Heading: []string{text}}), "writeLines(c(\n  "+want+"\n))")
		testkit.Contains(t, written(t, Script{WhyNoFit: text}), "nothing is confirmed.\",\n  "+want+"\n))")
	}
	testkit.Equal(t, "the length of a long text", len(literal(strings.Repeat("a", 20_000))), longestText+len(`"\U{2026}"`))
}

func TestErrorsAreComparedOrTheScriptSaysWhyNot(t *testing.T) {
	for _, estimator := range []regress.Estimator{regress.OLS, regress.FGLS, regress.Huber, regress.MM, regress.LAD} {
		for _, kind := range estimator.Covariances() {
			for _, knownScale := range []bool{true, false} {
				fit := &dropoff.Result{Covariance: kind, A: &dropoff.Estimate{SE: new(0.1)}, Matrix: [][]float64{{0.01}}}
				fit.Estimator = estimator
				script := written(t, Script{Fit: fit, KnownScale: knownScale})
				hasEqual := kind != regress.Bootstrap && (knownScale || estimator != regress.MM || kind == regress.Avar1)
				what := string(estimator) + " " + string(kind)
				testkit.Equal(t, what+" is compared", strings.Contains(script, "\ncovariance <- "), hasEqual)
				testkit.Equal(t, what+" is said not to be", strings.Contains(script, "The standard errors are not compared"), !hasEqual)
			}
		}
	}
}
