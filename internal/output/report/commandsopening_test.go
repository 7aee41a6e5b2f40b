package report

import (
	"strings"
	"testing"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study/sections"
	. "example.com/gamma/internal/support/testkit"
)

func TestAnOpeningClaimsAValueOnlyWhereTheFitSupportsOne(t *testing.T) {
	estimate := func(v float64) *dropoff.Estimate {
		return &dropoff.Estimate{Value: v, Low: new(v - 0.1), High: new(v + 0.1)}
	}
	fit := func(theta *dropoff.Estimate, effectiveFirms float64) *sections.Dropoff {
		var d sections.Dropoff
		d.Converged = true
		d.Theta = theta
		d.Identification.EffectiveFirms = effectiveFirms
		return &d
	}
	unconverged := fit(estimate(0.4), 50)
	unconverged.Converged = false
	packageOnly := fit(nil, 50)
	packageOnly.Package = estimate(1.05)
	for want, d := range map[string]*sections.Dropoff{
		"at θ = 0.41 (95% interval 0.31 to 0.51).": fit(estimate(0.414), 50),
		"outside 0 to 1":                              fit(estimate(1.2), 50),
		"not significantly different from zero":       fit(estimate(-0.05), 50),
		"too few firms":                               fit(estimate(0.4), 2),
		"did not converge":                            unconverged,
		"a fully franked dollar of dividend at 1.05.": packageOnly,
		"give no θ.":                                  fit(nil, 50),
	} {
		Contains(t, dropoffOpening(d), want)
	}
}

func TestTheInfluenceOpeningSkipsAFirmWhoseFitFailed(t *testing.T) {
	got := influenceOpening(&dropoff.InfluenceResult{
		Theta:    0.4,
		Removals: []dropoff.Removal{{Theta: 0.45}, {Theta: 0.5}},
		Firms:    []dropoff.FirmRemoval{{Code: "AAA"}, {Code: "BBB", Theta: new(0.3)}},
	})
	Equal(t, "the opening", got, "With every event, θ is 0.40. Without the 2 most influential events, it is 0.50. "+
		"Without BBB, the firm that moves it most, it is 0.30.")
}

func TestTheListOfBatchesCountsThoseInUseAndThoseRetracted(t *testing.T) {
	batches := []evidence.Batch{{ID: 1, Name: "a.csv"}, {ID: 2, Name: "b.csv", RetractedAt: new(time.Now())}}
	Contains(t, batchListOpening(batches[:1], "x"), "Dataset x has 1 loaded file in use. ")
	Contains(t, batchListOpening(batches, "x"), "1 loaded file in use, and 1 retracted.")
	Contains(t, Retracted(batches[1:], "x").Document.Answer[0], "Retracted batch 2 (b.csv).")
}

func TestATerminalExplainsOnlyTheTermsThatItShows(t *testing.T) {
	options := TextOptions{Render: func(d *doc.Document) string { return strings.Join(d.Words(), "\n") }}
	Contains(t, Message(0, "", "model 4, mm").Text(options), "“mm” is the MM estimator")
	Equal(t, "a page with no term", Message(0, "", "summary, ols-errors").Text(options), "summary, ols-errors")
}
