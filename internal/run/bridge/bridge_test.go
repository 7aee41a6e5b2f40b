package bridge

import (
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/notation"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/regress"
)

func TestOnlyWhatMovesAnEstimateIsACause(t *testing.T) {
	Equal(t, "data", difference{kind: "prices"}.cause(), dispute.Data)
	for key, want := range map[string]dispute.Factor{
		"method":         dispute.Method,
		"fit.estimator":  dispute.Settings,
		"decision.theta": "",
		"report.title":   "",
	} {
		Equal(t, key, difference{key: key}.cause(), want)
	}
}

func TestAJudgementTakesOnlyItsOwnQuotesWithIt(t *testing.T) {
	s := settings.Default()
	s.Gamma.Quoted = []settings.Quoted{{ID: "judged"}, {ID: "lined"}}
	s.Gamma.Lines = []settings.LineSettings{{Theta: "lined", Distribution: "full"}}
	s.Decision = &settings.Judgement{Theta: notation.Weights{ByID: map[string]notation.Rate{"judged": 1}}}
	Equal(t, "what is left", withoutJudgements(s).Gamma.Quoted, []settings.Quoted{{ID: "lined"}})
	Equal(t, "the study's own", s.Gamma.Quoted[0].ID, "judged")
}

func TestAnEventDiffersOnlyInWhatTheRegressionReads(t *testing.T) {
	a := dropoff.Event{Volatility: 0.01, CapShare: 0.1}
	b := dropoff.Event{Volatility: 0.02, CapShare: 0.2}
	Equal(t, "model 1", differences(dropoff.Spec{Model: 1, Estimator: regress.OLS}, a, b), "")
	Equal(t, "model 4", differences(dropoff.Spec{Model: 4, Estimator: regress.OLS}, a, b), "σ 0.01 to 0.02")
	Equal(t, "FGLS", differences(dropoff.Spec{Model: 4, Estimator: regress.FGLS}, a, b), "cap share 0.1 to 0.2")
}

func TestADifferingValueIsNamedByItsPlace(t *testing.T) {
	for _, c := range []struct{ first, second, from, to string }{
		{first: `{"tax_rate":0.3}`, second: `{"tax_rate":0.25}`, from: "tax rate 0.3", to: "tax rate 0.25"},
		{first: `{"equity":{"beta":0.7}}`, second: `{"equity":{"beta":0.8}}`, from: "equity beta 0.7", to: "equity beta 0.8"},
		{first: `[{"name":"Low","weight":1}]`, second: `[{"name":"Low","weight":3}]`, from: "Low: weight 1", to: "Low: weight 3"},
	} {
		from, to := differingValues([]byte(c.first), []byte(c.second))
		Equal(t, c.first, []string{from, to}, []string{c.from, c.to})
	}
}
