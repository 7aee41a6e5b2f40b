package e2e

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

func TestLoadAndEstimateOnRealData(t *testing.T) {
	data := Shared(t, "data")
	t.Parallel()
	u := newUser(t)
	u.run("ingest dir", data)
	for name, test := range map[string]func(user){
		"the ledger is R's": ledgerMatchesReference, "loading again changes nothing": loadingAgain, "the headline fits": headlineFits,
		"tax and ownership": nationalFigures, "the checks name the known faults": knownFaults, "the placebo": placeboErrors,
	} {
		t.Run(name, func(t *testing.T) { test(u.in(t)) })
	}
}

func ledgerMatchesReference(u user) {
	rows := func(text string) [][]string { return Must(csv.NewReader(strings.NewReader(text)).ReadAll()) }
	reference := rows(string(Must(os.ReadFile(Shared(u, "reference/events.csv")))))
	ours := map[string][]string{}
	for _, row := range rows(u.run("estimate events --format csv")) {
		ours[row[0]+" "+row[1]] = row
	}
	for _, want := range reference {
		got := ours[strings.ToUpper(want[0])+" "+want[1]]
		if want[0] == "code" {
			got = ours["code ex_date"]
		}
		if got == nil {
			u.Fatalf("the ledger lacks %v", want)
		}
		for i, cell := range want {
			// The data lists one dividend as both AOD and AOd. R takes AOd for a security with no
			// prices; codes have no case here, so it is AOD's row over again, and counts once.
			if want[0] == "AOd" && (i == 0 || cell == "") {
				continue
			}
			x, notNumber := strconv.ParseFloat(cell, 64)
			if y, err := strconv.ParseFloat(got[i], 64); cell != got[i] && (notNumber != nil || err != nil || math.Abs(x-y) > 1e-9) {
				u.Errorf("%s %s: %s is %q, want %q", want[0], want[1], reference[0][i], got[i], cell)
			}
		}
	}
	if len(reference)-1 != 7005 || len(ours)-1 != 7004 {
		u.Errorf("the reference has %d rows and the ledger %d", len(reference)-1, len(ours)-1)
	}
}

func loadingAgain(u user) {
	const state = "SELECT concat((SELECT count(*) FROM gamma.price_blocks), ' ', (SELECT count(*) FROM gamma.dividends), ' ', (SELECT last_value FROM gamma.batches_id_seq))"
	batches, rows := u.run("ingest batches --format json"), pgtest.Query[string](u, u.url, state)
	if output := u.run("ingest dir", Shared(u, "data")); strings.Contains(output, "loaded") || u.run("ingest batches --format json") != batches || pgtest.Query[string](u, u.url, state) != rows {
		u.Errorf("something changed:\n%s", output)
	}
	Near(u, "bars", pgtest.Query[float64](u, u.url, "SELECT sum(cardinality(codes))::float8 FROM gamma.price_blocks"), 1_038_960, 0)
}

func headlineFits(u user) {
	Write(u, u.dir, "gcl.toml", "[[sample.exclude]]\ncode = 'gcl.ax'\nex_date = 2012-06-18\nreason = 'a capital return'")
	for flags, want := range map[string][3]float64{
		"--estimator ols": {0.860936, 0.527312, 1e-6}, "--bootstrap 0": {0.899256, 0.413658, 1e-6},
		"--bootstrap 0 --events " + Shared(u, "reference/events.csv"): {0.899256, 0.413658, 1e-6},
	} {
		got := decode[dropoff.Result](u, "estimate dropoff --by none "+flags)
		Near(u, flags+": a", got.A.Value, want[0], want[2])
		Near(u, flags+": θ", got.Theta.Value, want[1], want[2])
		if !strings.Contains(flags, "--events") {
			Contains(u, strings.Join(got.Warnings, "\n"), "large_fall GCL 2012-06-18")
		}
		if got.Events != 2018 || got.Firms != 303 {
			u.Errorf("%s: %d events of %d firms", flags, got.Events, got.Firms)
		}
	}
	Near(u, "θ without GCL", decode[dropoff.Result](u, "estimate dropoff --by none --estimator ols --study gcl.toml").Theta.Value, 0.485, 5e-4)
}

func nationalFigures(u user) {
	type measures struct{ Simple, Refined *float64 }
	type national struct {
		Tax struct {
			utilisation.Rates
			Cumulative []utilisation.Cumulative
		}
		Ownership struct{ Listed, All measures }
	}
	got := decode[national](u, "estimate utilisation --from 2003-04 --to 2012-13 --quarter 2025-09")
	early := decode[national](u, "estimate utilisation --from 2003-04 --to 2010-11").Tax
	tax, listed, all := got.Tax, got.Ownership.Listed, got.Ownership.All
	for want, figure := range map[float64]*float64{
		0.687748: tax.Balance.DistributionRate, 0.525472: tax.Dividend.DistributionRate, 0.411710: tax.Balance.RedemptionRate, 0.538854: tax.Dividend.RedemptionRate, 0.283153: tax.Gamma,
		0.681523: listed.Simple, 0.723633: all.Simple, 0.580067: listed.Refined, 0.643033: all.Refined,
		0.696212: early.Balance.DistributionRate, 0.506307: early.Dividend.DistributionRate, 0.278333: early.Gamma,
	} {
		Near(u, "a published figure", *figure, want, 5e-7)
	}
	Near(u, "the gap", *tax.Gap, 89.7e9, 0.05e9)
	last := tax.Cumulative[len(tax.Cumulative)-1]
	if Near(u, "the cumulative rate", *last.Balance, 0.680, 5e-4); last.To != market.IncomeYear(2012) {
		u.Errorf("it runs to %s", last.To)
	}
}

// dataFinding is one finding of "ingest check".
type dataFinding struct {
	Check, Code, Date, Message string
	InSample                   bool `json:"in_sample"`
}

func checkData(u user) []dataFinding {
	return decode[struct{ Findings []dataFinding }](u, "ingest check").Findings
}

func knownFaults(u user) {
	var found strings.Builder
	for _, f := range checkData(u) {
		fmt.Fprintln(&found, f.Check, strings.TrimSpace(f.Code+" "+f.Date), f.InSample)
	}
	Contains(u, found.String(), "repeated_dividend RHG 2011-05-12", "large_fall GCL 2012-06-18 true", "thin_day 2011-04-07", "thin_day 2009-08-25")
	if strings.Contains(found.String(), "_prices") {
		u.Errorf("sound prices are called adjusted or misdated:\n%s", &found)
	}
}

// The wanted figures are from a trial of the same placebo in R.
func placeboErrors(u user) {
	for flags, want := range map[string]float64{"--model 4 --estimator mm": 0.09, "--model 1 --estimator ols": 0.24} {
		got := decode[struct{ Placebo []dropoff.PlaceboResult }](u, "estimate placebo --constant none --bootstrap 0 "+flags).Placebo[0]
		Near(u, flags+": RMSE", got.Theta.RMSE, want, 0.01)
		Near(u, flags+": bias", got.Theta.Bias, -0.05, 0.025)
	}
}
