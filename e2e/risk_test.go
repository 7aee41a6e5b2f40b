package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	. "example.com/gamma/internal/support/testkit"
)

// rRegression is one regression of risk.json, under "ols" and "mm".
type rRegression struct {
	Events  int
	OLS, MM rCoefficients
}

type rCoefficients struct {
	Coef []float64
	SE   []float64 `json:"firm_se"`
}

func (r rRegression) check(u user, what, estimator string, estimates ...*dropoff.Estimate) {
	want := map[string]rCoefficients{"ols": r.OLS, "mm": r.MM}[estimator]
	for i, e := range estimates {
		Near(u, fmt.Sprint(what, ": coefficient ", i), e.Value, want.Coef[i], 1e-6)
		Near(u, fmt.Sprint(what, ": error ", i), *e.SE, want.SE[i], 1e-6)
	}
}

func riskMatchesR(u user) {
	type design struct {
		Free   rRegression
		FixedA rRegression `json:"a_fixed_at_1"`
	}
	var r struct {
		ClosePeers design      `json:"close_peers"`
		OpenPeers  design      `json:"open_peers"`
		Futures    rRegression `json:"futures_on_ordinary_shares"`
	}
	OK(u, json.Unmarshal(Must(os.ReadFile(Shared(u, "reference/risk.json"))), &r))
	Write(u, u.dir, "risk.csv", u.run("estimate events --format csv"))
	type fit struct {
		dropoff.Result
		GivenA []dropoff.Conditional `json:"theta_given_a"`
	}
	type trades struct {
		OtherTypes  []struct{ Fit futures.Result } `json:"other_security_types"`
		Examination futures.Examination
	}
	for _, estimator := range []string{"ols", "mm"} {
		flags := " --cov firm --estimator " + estimator
		for price, want := range map[string]design{"close": r.ClosePeers, "open": r.OpenPeers} {
			line := "estimate dropoff --events risk.csv --by none --constant risk --benchmark peers --ex-price " + price + flags
			got := decode[fit](u, line)
			want.Free.check(u, line, estimator, got.A, got.Theta, got.Intercept)
			want.FixedA.check(u, line, estimator, got.GivenA[0].Theta)
		}
		ordinary := decode[trades](u, "estimate futures"+flags).OtherTypes[0].Fit
		Equal(u, "the trades on ordinary shares", ordinary.Trades, r.Futures.Events)
		// That fit clusters by contract or by firm, as the line of evidence does. The reference always clusters by firm.
		line := "estimate futures --security-types ordinary" + flags
		byFirm := decode[trades](u, line).Examination.ByFirm
		r.Futures.check(u, line, estimator, byFirm.A, byFirm.Theta)
		Near(u, "θ beside that of all types", ordinary.Theta.Value, byFirm.Theta.Value, 1e-9)
	}
	Contains(u, u.run("estimate futures --bootstrap 0 --format json"), "282 of ")
}

func TestReportBundleAndBridgeWithTheRiskConstant(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	Write(u, u.dir, "quick.toml", quick)
	u.run("estimate simulate --out market --firms 60 --years 3 --national")
	const report = "estimate report --data market --study quick.toml"
	u.run(report + " --out plain --bundle plain.zip")
	u.run(report + " --out risk --bundle risk.zip --constant risk")
	var r struct {
		Dropoff struct {
			dropoff.Result
			Periods []dropoff.Comparison
		}
		Influence dropoff.InfluenceResult
		Windows   []struct {
			dropoff.Result
			Placebo dropoff.PlaceboResult
		}
	}
	OK(u, json.Unmarshal(u.read("risk/results.json"), &r))
	fits := []dropoff.Result{r.Dropoff.Result, r.Dropoff.Periods[0].Parts[0].Result}
	for _, window := range r.Windows {
		fits = append(fits, window.Result)
		Equal(u, "the placebo's constant", window.Placebo.Constant, dropoff.RiskConstant)
		Equal(u, "the placebo's failures", window.Placebo.Failed, 0)
	}
	for _, fit := range fits {
		Equal(u, fit.String()+" has the constant", fit.Constant == dropoff.RiskConstant && fit.Intercept != nil, true)
	}
	Equal(u, "θ before any removal", r.Influence.Theta, r.Dropoff.Theta.Value)
	Contains(u, string(u.read("risk/replicate.R")), "events$cum_price * events$volatility / divisor")
	u.run("estimate reproduce risk.zip")
	Contains(u, u.run("estimate bridge plain.zip risk.zip --format json"), "fit.constant")
	_, log, _ := u.try("estimate dropoff --data market --estimator fgls --constant risk")
	Contains(u, log, "dollar constant")
}
