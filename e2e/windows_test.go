package e2e

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	. "example.com/gamma/internal/support/testkit"
)

func TestEstimateWindowsAndFuturesOnRealData(t *testing.T) {
	data := Shared(t, "data")
	t.Parallel()
	u := newUser(t)
	u.run("ingest dir", data)
	u.run("ingest dir", Shared(t, "more-data"))
	for name, test := range map[string]func(user){
		"each window is R's": windowsMatchR, "peers' returns are R's": peersMatchR, "futures are R's": futuresMatchR,
		"exclusions and loosened filters": otherSamples, "controls and earlier starts are R's": controlsMatchR,
		"the risk constant is R's": riskMatchesR,
		"the joint test is R's":    togetherMatchesR,
		"the brief is brief":       briefIsBrief,
	} {
		t.Run(name, func(t *testing.T) { test(u.in(t)) })
	}
}

// csvRecords reads CSV as a map for each row.
func csvRecords(text string) (rows []map[string]string) {
	all := Must(csv.NewReader(strings.NewReader(text)).ReadAll())
	for _, cells := range all[1:] {
		row := map[string]string{}
		for i, name := range all[0] {
			row[name] = cells[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func sameCells(u user, got, want map[string]string, columns ...string) {
	for _, name := range columns {
		if got[name] != want[name] {
			x, notNumber := strconv.ParseFloat(want[name], 64)
			if y, err := strconv.ParseFloat(got[name], 64); notNumber != nil || err != nil || max(x-y, y-x) > 1e-9 {
				u.Fatalf("%s is %q in %v, want %v", name, got[name], got, want)
			}
		}
	}
}

type rWindow struct {
	Events  int
	Codes   []string
	OLS, MM [2]float64
	SE      [2]float64 `json:"cr2_se"`
	DF      [2]float64 `json:"cr2_df"`
}

func windowsMatchR(u user) {
	var parts map[string]json.RawMessage
	OK(u, json.Unmarshal(Must(os.ReadFile(Shared(u, "reference/windows.json"))), &parts))
	var later map[string]json.RawMessage
	OK(u, json.Unmarshal(parts["days_after"], &later))
	var three rWindow
	OK(u, json.Unmarshal(parts["three_unfranked_payers"], &three))
	ledger := u.run("estimate events --format csv")
	Write(u, u.dir, "ledger.csv", ledger)
	lines := strings.SplitAfter(ledger, "\n")
	few := lines[0]
	for i, row := range csvRecords(ledger) {
		if row["franking_pct"] == "100" || slices.Contains(three.Codes, row["code"]) {
			few += lines[i+1]
		}
	}
	Write(u, u.dir, "few.csv", few)

	cases := map[string]json.RawMessage{ // the ledger must carry what each window needs
		"--events ledger.csv": parts["close_index"], "--events ledger.csv --benchmark accumulation": parts["close_accumulation"],
		"--events ledger.csv --benchmark peers": parts["close_peers"], "--events ledger.csv --ex-price open --market-adjust=false": parts["open_none"],
		"--events ledger.csv --ex-price open --benchmark peers": parts["open_peers"], "--events few.csv": parts["three_unfranked_payers"],
	}
	for days, window := range later {
		cases["--benchmark peers --horizon "+days] = window
	}
	for _, flags := range slices.Sorted(maps.Keys(cases)) {
		var want rWindow
		OK(u, json.Unmarshal(cases[flags], &want))
		ols := decode[dropoff.Result](u, "estimate dropoff --by none --estimator ols --cov cr2 "+flags)
		mm := decode[dropoff.Result](u, "estimate dropoff --by none --bootstrap 0 "+flags)
		Near(u, flags+": events", float64(ols.Events), float64(want.Events), 0)
		for i, e := range []*dropoff.Estimate{ols.A, ols.Theta} {
			Near(u, flags+": OLS", e.Value, want.OLS[i], 1e-6)
			Near(u, flags+": CR2", *e.SE, want.SE[i], 1e-6)
			Near(u, flags+": df", *e.DF, want.DF[i], 1e-6)
			Near(u, flags+": MM", []*dropoff.Estimate{mm.A, mm.Theta}[i].Value, want.MM[i], 1e-6)
		}
		if warnings := strings.Join(ols.Warnings, "\n"); want.Codes != nil {
			Contains(u, warnings, append(want.Codes, "effective firms")...)
		} else if strings.Contains(warnings, "rests on") {
			u.Errorf("%s: %s", flags, warnings)
		}
	}
	Contains(u, u.refused("estimate dropoff --benchmark peers --events", Shared(u, "reference/events.csv")), "peer")
}

func peersMatchR(u user) {
	ours := map[string]map[string]string{}
	for _, row := range csvRecords(u.run("estimate events --format csv")) {
		ours[row["code"]+row["ex_date"]] = row
	}
	reference := csvRecords(string(Must(os.ReadFile(Shared(u, "reference/peers.csv")))))
	Near(u, "rows", float64(len(reference)), 2018, 0)
	for _, want := range reference {
		sameCells(u, ours[want["code"]+want["ex_date"]], want, "peer_return", "peer_overnight_return")
	}
}

func futuresMatchR(u user) {
	u.run("estimate futures --bootstrap 0 --out trades.csv")
	key := func(row map[string]string) string { return fmt.Sprint(row["code"], row["date"], row["expiry"]) }
	ours := map[string]map[string]string{}
	for _, row := range csvRecords(string(u.read("trades.csv"))) {
		ours[key(row)] = row
	}
	reference := csvRecords(string(Must(os.ReadFile(Shared(u, "reference/futures-sample.csv")))))
	Near(u, "trades", float64(len(ours)), float64(len(reference)), 0)
	for _, want := range reference {
		sameCells(u, ours[key(want)], want, "status")
		if want["status"] == "kept" {
			sameCells(u, ours[key(want)], want, "rate", "gap", "dividend", "credit")
		}
	}

	type rFit struct {
		Trades, Contracts int
		OLS, MM           [2]float64
		Matrix            [2][2]float64 `json:"ols_cov"`
	}
	var r struct{ Shares, Index rFit }
	OK(u, json.Unmarshal(Must(os.ReadFile(Shared(u, "reference/futures.json"))), &r))
	type both struct{ Shares, Index futures.Result }
	ols, mm := decode[both](u, "estimate futures --estimator ols"), decode[both](u, "estimate futures --bootstrap 0")
	for _, c := range []struct {
		want    rFit
		ols, mm futures.Result
	}{{r.Shares, ols.Shares, mm.Shares}, {r.Index, ols.Index, mm.Index}} {
		if c.ols.Trades != c.want.Trades || c.ols.Contracts != c.want.Contracts {
			u.Errorf("%d trades in %d contracts, want %+v", c.ols.Trades, c.ols.Contracts, c.want)
		}
		Near(u, "OLS a", c.ols.A.Value, c.want.OLS[0], 1e-6)
		Near(u, "OLS θ", c.ols.Theta.Value, c.want.OLS[1], 1e-6)
		Near(u, "MM a", c.mm.A.Value, c.want.MM[0], 1e-6)
		Near(u, "MM θ", c.mm.Theta.Value, c.want.MM[1], 1e-6)
		for i := range 4 {
			Near(u, "the covariance", c.ols.Matrix[i/2][i%2], c.want.Matrix[i/2][i%2], 1e-6)
		}
	}
	if ols.Shares.Collinear || !ols.Index.Collinear {
		u.Error("only the index cannot tell a from θ")
	}
}

func otherSamples(u user) {
	const newZealand = "AIA,AIZ,CNU,FBU,FPH,GNE,KMD,MEZ,MYT,NPX,SKC,SKT,SPK,TEL,TME,TWR,ZNZ"
	got := decode[dropoff.Result](u, "estimate dropoff --by none --bootstrap 0 --exclude "+newZealand+"=foreign")
	Near(u, "events", float64(got.Events), 1909, 0)
	Near(u, "a", got.A.Value, 0.908870, 1e-6)
	Near(u, "θ", got.Theta.Value, 0.390851, 1e-6)
	for flags, want := range map[string]float64{"--min-cap-share 0": 0.423, "--security-types all": 0.594} {
		line := "estimate dropoff --by none --estimator ols " + flags
		theta := decode[dropoff.Result](u, line).Theta.Value
		Near(u, flags, theta, want, 5e-4)
		Near(u, flags+" on a ledger", decode[dropoff.Result](u, line, "--events", Shared(u, "reference/events.csv")).Theta.Value, theta, 1e-9)
	}
}
