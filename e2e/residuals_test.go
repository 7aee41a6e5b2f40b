package e2e

import (
	"strconv"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

func TestExportEachEventsResidualAndWeight(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 40 --years 3")
	number := func(cell string) float64 { return Must(strconv.ParseFloat(cell, 64)) }

	const flags = " --data market --days-before 2 --controls yield"
	ledger := u.run("estimate events --format csv" + flags)
	Contains(t, ledger, ",price_sensitive_news,fitted,residual,robust_weight,start_price\n")
	var last map[string]string
	for _, row := range csvRecords(ledger) {
		if row["status"] != "kept" {
			Equal(t, "an event that is out", row["fitted"]+row["residual"]+row["robust_weight"]+row["start_price"], "")
		} else if row["start_price"] != "" {
			drop := number(row["start_price"]) - number(row["ex_price"])/(1+number(row["market_return"]))
			Near(t, "fitted + residual", number(row["fitted"])+number(row["residual"]), drop, 1e-12)
			last = row
		}
	}
	type contribution struct {
		Residual float64
		Weight   *float64 `json:"robust_weight"`
	}
	one := decode[struct{ Fit contribution }](u, "estimate event"+flags, last["code"], last["ex_date"]).Fit
	Equal(t, "the residual", number(last["residual"]), one.Residual)
	Equal(t, "the weight", number(last["robust_weight"]), *one.Weight)

	Write(t, u.dir, "ledger.csv", ledger)
	again, log, _ := u.try("estimate events --format csv --events ledger.csv")
	Equal(t, "warnings on reading it back", strings.Contains(log, "warn"), false)
	Equal(t, "the ledger read back", again, u.run("estimate events --format csv --data market"))

	blank, log, code := u.try("estimate events --format csv --data market --benchmark accumulation")
	Equal(t, "the exit code with no fit", code, 0)
	Contains(t, log, "the regression failed", "accumulation")
	Equal(t, "rows with no fit", strings.Count(blank, ",,,,\n"), len(csvRecords(ledger)))

	const report = "estimate report --events ledger.csv --skip placebo,grid,windows,influence --bootstrap 10"
	u.run(report + " --out mm --bundle mm.zip")
	u.run(report + " --out ols --estimator ols")
	u.run("estimate reproduce mm.zip")
	Contains(t, string(u.read("mm/replicate.R")), "robustbase::lmrob(", "SIMULATED")
	Equal(t, "events changed by another estimator", len(decode[struct{ Events []any }](u, "estimate diff mm ols").Events), 0)
}
