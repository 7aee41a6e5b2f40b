package e2e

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
	"example.com/gamma/internal/study/settings"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func futuresLine(r *study.Result) gamma.Estimate {
	isFutures := func(l gamma.Estimate) bool { return l.Theta.ID == "futures" }
	return r.Gamma.Lines[slices.IndexFunc(r.Gamma.Lines, isFutures)]
}

func TestTheFuturesLineTakesTheWiderIntervalInNewRunsOnly(t *testing.T) {
	t.Parallel()
	prepared := oddMarket{files: shares + traded, firms: 12, years: 4}.prepared(t)
	prepared.Settings.Sample.Exclusions = []settings.Exclusion{{Code: "NONE", Reason: "it has no futures"}}
	r := Must(prepared.Run(t.Context(), plan.Gamma))
	line := futuresLine(r)
	byFirm := r.Futures.Examination.ByFirm.Theta
	Equal(t, "the lower end", *line.Theta.Low, min(*byFirm.Low, *r.Futures.Shares.Theta.Low))
	Equal(t, "it says by firm", strings.HasSuffix(line.Theta.Source, "by firm"), *line.Theta.Low == *byFirm.Low)
	Equal(t, "warned", warning.Has(line.WarningDetails, warning.ExcludedButTraded), false)

	prepared.Settings.Method = release.Method2
	r = Must(prepared.Run(t.Context(), plan.Gamma))
	line = futuresLine(r)
	Equal(t, "the earlier lower end", *line.Theta.Low, *r.Futures.Shares.Theta.Low)
}

func TestTheFirstPageSaysThatTradesLackRates(t *testing.T) {
	t.Parallel()
	prepared := oddMarket{files: shares + traded}.prepared(t)
	set := prepared.DataSource.Set
	set.Rates = set.Rates[len(set.Rates)/3:]
	p := publish(t, prepared)
	p.checkFirstPage(t)
	Contains(t, strings.Join(p.cautions(), " "), "for want of an interest rate", "from "+set.Rates[0].Date.String())
}

func TestEventListsTheTradesOfAFirmThatHasNoDividend(t *testing.T) {
	t.Parallel()
	prepared := oddMarket{files: shares + traded}.prepared(t)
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
	Refused(t, err, "has no dividend")
}
