package e2e

import (
	"encoding/json"
	"os"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
)

// The market runs from 1997 to 2021, across three tax rates. The wanted figures are R's.
func TestEstimateOnAMarketOfTwentyFiveYears(t *testing.T) {
	data := Shared(t, "long-data")
	t.Parallel()
	var want struct {
		Events  int
		OLS, MM [2]float64
		Errors  [2]float64 `json:"ols_firm_se"`
	}
	OK(t, json.Unmarshal(Must(os.ReadFile(Shared(t, "reference/long.json"))), &want))
	u := newUser(t)
	u.run("ingest dir", data)

	ols := decode[dropoff.Result](u, "estimate dropoff --by none --estimator ols --cov firm")
	Equal(t, "events", ols.Events, want.Events)
	Near(t, "OLS a", ols.A.Value, want.OLS[0], 1e-9)
	Near(t, "OLS θ", ols.Theta.Value, want.OLS[1], 1e-9)
	Near(t, "the error of a", *ols.A.SE, want.Errors[0], 1e-9)
	Near(t, "the error of θ", *ols.Theta.SE, want.Errors[1], 1e-9)
	mm := decode[dropoff.Result](u, "estimate dropoff --by none --bootstrap 0")
	Near(t, "MM a", mm.A.Value, want.MM[0], 1e-6)
	Near(t, "MM θ", mm.Theta.Value, want.MM[1], 1e-6)

	for _, f := range checkData(u) {
		if f.Check == "restated_prices" {
			t.Errorf("%s is as it was traded, but %s", f.Code, f.Message)
		}
	}
}
