package study

import (
	"errors"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

func TestTheSummaryTakesEachFigureFromItsSection(t *testing.T) {
	r := &Result{Settings: settings.Default(), Sample: &sample.Summary{Kept: 12, Firms: 6}}
	fit := &sections.Dropoff{Result: dropoff.Result{
		Events:     10,
		Firms:      5,
		A:          &dropoff.Estimate{Value: 0.8},
		Theta:      &dropoff.Estimate{Value: 0.4},
		ThetaOverA: &dropoff.Estimate{Value: 0.5},
	}}
	r.summarise()
	Equal(t, "with a sample alone", r.Summary, Summary{Events: 12, Firms: 6, Valuations: []ValuationSummary{}})

	r.Dropoff = fit
	r.Simulated = true
	r.Gamma = &gamma.Result{
		Overall:     &gamma.Range{Low: 0.2, High: 0.6},
		MarketValue: &gamma.Range{Low: 0.2, High: 0.3},
		Utilisation: &gamma.Range{Low: 0.5, High: 0.6},
	}
	low := valuation.Headline{Point: valuation.Point{Gamma: 0.2}, Value: 9}
	high := valuation.Headline{Point: valuation.Point{Gamma: 0.6}, Value: 7}
	weighted := valuation.Headline{Point: valuation.Point{Gamma: 0.4}, Value: 8}
	r.Valuations = []valuation.ModelResult{
		{Name: "both", Measure: "worth", Cases: []valuation.Case{{Headline: low}, {Headline: weighted}, {Headline: high}}},
		{Name: "one", Cases: []valuation.Case{{Headline: high}}},
	}
	r.summarise()
	Equal(t, "with everything", r.Summary, Summary{
		Events:      10,
		Firms:       5,
		A:           fit.A,
		Theta:       fit.Theta,
		ThetaOverA:  fit.ThetaOverA,
		Gamma:       r.Gamma.Overall,
		MarketValue: r.Gamma.MarketValue,
		Utilisation: r.Gamma.Utilisation,
		Valuations:  []ValuationSummary{{Name: "both", Measure: "worth", Low: &low, High: &high}, {Name: "one", High: &high}},
		Simulated:   true,
	})
}

func TestAdviceIsGivenOnce(t *testing.T) {
	r := &Result{}
	r.lacks(plan.Sample, saying("Load it."))
	r.lacks(plan.Fit, saying("Load it."), saying("Widen it."))
	r.lacks(plan.Tax, saying("Not this."))
	Equal(t, "the advice", r.Why(plan.Sample, plan.Fit), "Load it. Widen it.")
}

func saying(text string) warning.Warning { return warning.Of(errors.New(text)) }

func TestOpenFindingsComeByHowFarTheyMoveTheta(t *testing.T) {
	moving := func(events int, to float64) sample.Finding {
		return sample.Finding{Reaches: true, Events: events, Theta: new(0.5), ThetaWithout: &to}
	}
	r := &Result{Checks: []sample.Finding{moving(1, 0.6), {}, {Reaches: true, Accepted: true}, moving(2, 0.1)}}
	Equal(t, "those open", r.OpenFindings(), []sample.Finding{moving(2, 0.1), moving(1, 0.6)})
	Equal(t, "those kept", len(r.Checks), 4)
}

func TestAnAcceptanceOfNoFindingIsNamed(t *testing.T) {
	found := datacheck.Finding{Check: datacheck.ThinDay, Date: market.NewDate(2011, 4, 7)}
	r := &Result{}
	r.Settings.Checks.Accept = []string{"likely_split", found.Label(), "thin_day 2011-04-0"}
	Equal(t, "with no checks run", r.UnmatchedAcceptances(), nil)
	r.Checks = []sample.Finding{{Finding: found}}
	Equal(t, "with one finding", warning.Strings(r.UnmatchedAcceptances()), []string{
		`checks.accept has "thin_day 2011-04-0", which matches no finding`,
	})
}

func TestAWindowIsGivenOnlyIfFitted(t *testing.T) {
	r := &Result{Settings: settings.Default()}
	Equal(t, "with no sample", r.InWindow(dropoff.OpenPeers), nil)
	r.sample = &sample.Sample{Fits: map[dropoff.Spec]dropoff.Result{r.Settings.Spec().In(dropoff.OpenPeers): {Events: 7}}}
	Equal(t, "one that is", r.InWindow(dropoff.OpenPeers).Events, 7)
	Equal(t, "one that is not", r.InWindow(dropoff.ClosePeers), nil)
}

func TestFiguresAreLookedUpByID(t *testing.T) {
	r := &Result{Settings: settings.Default()}
	r.Settings.Complete(nil)
	Equal(t, "with no evidence, F is lacking", r.LacksDistribution(), true)
	r.Utilisation.Tax = &sections.TaxResult{}
	r.Utilisation.Tax.Balance.DistributionRate = new(0.7)
	Equal(t, "with tax, F is lacking", r.LacksDistribution(), false)
	Equal(t, "F", r.Figures()["balance"].Value, 0.7)
}

func TestAQuotedFigureIsNoDropoffLineWhateverItsName(t *testing.T) {
	r := &Result{Settings: settings.Default()}
	r.Settings.Gamma.Quoted = []settings.Quoted{{ID: "dropoff-theirs"}}
	line := func(id string) (l gamma.Estimate) {
		l.Theta.ID = id
		return l
	}
	Equal(t, "a quoted one", r.isDropoffLine(line("dropoff-theirs")), false)
	Equal(t, "one against peers", r.isDropoffLine(line("dropoff-open-peers")), true)
	r.Settings.Method = release.Method2
	Equal(t, "a quoted one, as it was recorded", r.isDropoffLine(line("dropoff-theirs")), true)
}
