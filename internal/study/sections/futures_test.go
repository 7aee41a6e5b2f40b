package sections_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/scenario"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

const sharesAndFutures = scenario.Shares + scenario.Futures

func futuresLine(r *study.Result) gamma.Estimate {
	isFutures := func(l gamma.Estimate) bool { return l.Theta.ID == "futures" }
	return r.Gamma.Lines[slices.IndexFunc(r.Gamma.Lines, isFutures)]
}

func TestTheFuturesLineTakesTheWiderIntervalInNewRunsOnly(t *testing.T) {
	prepared := scenario.Market{Files: sharesAndFutures, Firms: 12, Years: 4}.Prepare(t)
	r := Must(prepared.Run(t.Context(), plan.Gamma))
	line := futuresLine(r)
	byFirm := r.Futures.Examination.ByFirm.Theta
	Equal(t, "the lower end", *line.Theta.Low, min(*byFirm.Low, *r.Futures.Shares.Theta.Low))
	Equal(t, "it says by firm", strings.HasSuffix(line.Theta.Source, "by firm"), *line.Theta.Low == *byFirm.Low)

	prepared.Settings.Method = release.Method2
	r = Must(prepared.Run(t.Context(), plan.Gamma))
	Equal(t, "the earlier lower end", *futuresLine(r).Theta.Low, *r.Futures.Shares.Theta.Low)
}

func TestMissingRatesAreCountedAmongTradesThatPriceADividend(t *testing.T) {
	prepared := scenario.Market{Files: sharesAndFutures}.Prepare(t)
	before := Must(prepared.Run(t.Context(), plan.Futures)).Futures
	set := prepared.DataSource.Set
	set.Rates = set.Rates[len(set.Rates)/2:]
	after := Must(prepared.Run(t.Context(), plan.Futures)).Futures

	var lost, withoutRate float64
	for i, e := range after.Ledger {
		if e.Status != futures.StatusNoRate {
			continue
		}
		withoutRate++
		if e.Underlying == futures.Share && before.Ledger[i].Dividend > 0 {
			lost++
		}
	}
	at := slices.IndexFunc(after.WarningDetails, func(w warning.Warning) bool { return w.Code == warning.TradesWithoutRates })
	Equal(t, "the trades that the warning counts", *after.WarningDetails[at].Figures[0].Value, lost)
	Equal(t, "they are fewer than all with no rate", lost < withoutRate, true)
	Contains(t, after.WarningDetails[at].ForReader(), "on shares that price a dividend", "from "+set.Rates[0].Date.String())
}

func TestFuturesAreFittedOnTheSamplesTypesBesideTheirOwn(t *testing.T) {
	staple := func(data *market.Data) {
		for i, d := range data.Dividends {
			if d.Code < "ZAAF" {
				data.Dividends[i].SecurityType = "stapled"
			}
		}
	}
	prepared := scenario.Market{Files: sharesAndFutures, Change: staple}.Prepare(t)
	run := func(types ...string) *sections.FuturesResult {
		prepared.Settings.Futures.SecurityTypes = types
		return Must(prepared.Run(t.Context(), plan.Futures)).Futures
	}
	all := run()
	ordinary := run("Ordinary")
	Equal(t, "the other fits", []int{len(all.OtherTypes), len(ordinary.OtherTypes)}, []int{1, 1})
	Equal(t, "which is the sample's", []bool{all.OtherTypes[0].OfSample, ordinary.OtherTypes[0].OfSample}, []bool{true, false})
	Equal(t, "θ on the sample's types", all.OtherTypes[0].Fit.Theta.Value, ordinary.Shares.Theta.Value)
	Equal(t, "θ on all types", ordinary.OtherTypes[0].Fit.Theta.Value, all.Shares.Theta.Value)
	dropped := sections.FuturesCount{Status: futures.StatusSecurityType, Trades: all.Shares.Trades - ordinary.Shares.Trades}
	Equal(t, "the funnel counts the others", dropped.Trades > 0 && slices.Contains(ordinary.Funnel, dropped), true)

	misspelt := run("ordinry")
	Equal(t, "a misspelt type is warned of", warning.Has(misspelt.WarningDetails, warning.UnknownSecurityType), true)
	prepared.Settings.Sample.SecurityTypes = []string{settings.AllTypes}
	Equal(t, "fits that repeat the first", len(run().OtherTypes), 0)
}

func TestEventListsTheTradesOfAFirmThatHasNoDividend(t *testing.T) {
	prepared := scenario.Market{Files: sharesAndFutures}.Prepare(t)
	prepared.Settings.Futures.Exclusions = []settings.Exclusion{{Code: "ZAAB", Reason: "crossings"}}
	set := prepared.DataSource.Set
	set.Dividends = slices.DeleteFunc(set.Dividends, func(d evidence.Dividend) bool { return d.Code == "ZAAA" })
	prepared.Settings.Futures.From = set.Rates[100].Date
	for code, want := range map[string]futures.Status{"ZAAA": futures.StatusNoDividend, "ZAAB": futures.StatusExcluded} {
		output := Must(Must(prepared.Event(t.Context(), code, 0)).Only("trades"))
		var statuses []string
		for _, row := range output.Document.Tables()[0].Rows {
			statuses = append(statuses, row[8].Text)
		}
		others := func(trade evidence.Trade) bool { return trade.Code != code }
		Equal(t, "the trades", len(statuses), len(slices.DeleteFunc(slices.Clone(set.Futures), others)))
		Contains(t, strings.Join(statuses, " "), string(want), "outside_period")
	}
	_, err := prepared.Event(t.Context(), "NONE", 0)
	Refused(t, err, "NONE")
}
