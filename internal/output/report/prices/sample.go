package prices

import (
	"slices"

	"example.com/gamma/dropoff"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
)

var statusMeanings = map[dropoff.Status]string{
	dropoff.StatusNotTradingDay:  "the market index has no level on the ex-date",
	dropoff.StatusNoExchangeRate: "in a foreign currency, with no rate in the 7 days before",
	dropoff.StatusSecurityType:   "not a type of security in the study",
	dropoff.StatusNoTrade:        "no trade on the ex-date or the trading day before",
	dropoff.StatusCapitalChange:  "within 5 trading days of a split or issue",
	dropoff.StatusAnnouncement:   "price-sensitive news on the ex-date or the day before",
	dropoff.StatusYield:          "the dividend is too large a share of the price",
	dropoff.StatusSize:           "the firm is too small, or its size unknown",
	dropoff.StatusVolatility:     "too few earlier trades to measure volatility",
	dropoff.StatusExcluded:       "excluded by the study, with a reason",
	dropoff.StatusKept:           "in the regression",
}

// FunnelTable counts the dividends that each filter leaves out.
func FunnelTable(s *sample.Summary) *doc.Table {
	t := doc.NewTable("funnel", "Sample funnel", "Status", "Dividends", "Left", "Meaning")
	left := s.Dividends
	t.Add(doc.Text("all"), doc.Whole(left), doc.Whole(left), doc.Text("went ex-dividend in the period"))
	for _, step := range s.Funnel {
		if step.Status != dropoff.StatusKept {
			left -= step.Events
		}
		t.Add(words.Term(step.Status), doc.Whole(step.Events), doc.Whole(left), doc.Text(statusMeanings[step.Status]))
	}
	return t.Warn(s.WarningDetails...)
}

// ledgerTable is the ledger for people, with the kept events first.
func ledgerTable(r *study.Result) *doc.Table {
	t := doc.NewTable("ledger", "Find a dividend")
	priced := r.Events()
	hasNames := priced != nil && slices.ContainsFunc(r.Ledger, func(e dropoff.Event) bool { return priced.FirmName(e.Code) != "" })
	out := slices.DeleteFunc(slices.Clone(r.Ledger), func(e dropoff.Event) bool {
		return e.Status == dropoff.StatusKept
	})
	for _, e := range append(dropoff.Kept(r.Ledger), out...) {
		row := t.NewRow()
		row.Put("Code", doc.Text(e.Code))
		if hasNames {
			row.Put("Firm", doc.Text(priced.FirmName(e.Code)))
		}
		row.Put("Ex-date", doc.Text(e.ExDate.String()))
		row.Put("Dividend", doc.PerShare.Of(e.Dividend))
		row.Put("Franked", doc.Share.Of(e.FrankingPct/100))
		row.Put("Cum price", doc.PerShare.Of(e.CumPrice))
		row.Put("Ex price", doc.PerShare.Of(e.ExPrice))
		row.Put("Status", doc.Text(words.For(e.Status)))
		row.Put("Reason", doc.Text(e.Reason))
	}
	return t
}

// shortFunnel is [FunnelTable] without the filters that removed nothing.
func shortFunnel(s *sample.Summary) *doc.Table {
	own := *s
	own.Funnel = nil
	for _, step := range s.Funnel {
		if step.Events > 0 || step.Status == dropoff.StatusKept {
			own.Funnel = append(own.Funnel, step)
		}
	}
	t := FunnelTable(&own)
	t.Title = "How the dividends were filtered"
	return t
}

func samplePart(s *doc.Section, r *study.Result) {
	if r.Sample == nil {
		s.Attach(words.Lacking("Ledger", words.WhyForReader(r, plan.Sample)))
		return
	}
	s.Subheading("The sample")
	s.Show(shortFunnel(r.Sample))
	s.Say("The workbook lists every dividend, with the reason for any that is excluded.")
	if len(r.Ledger) > 0 {
		s.Explore(doc.Explorer{Table: ledgerTable(r)})
	}
	s.Attach(words.Listing("Ledger", doc.TableOf("ledger", "Ledger", r.LedgerFrame(r.Simulation))))
}
