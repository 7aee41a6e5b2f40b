package sample

import (
	"math"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence/frame"
)

// LedgerFrame gives events the columns of events.csv that --events reads back; [WithFit] adds the rest.
// simulation is the mark of a simulated market, or "".
func LedgerFrame(events *[]dropoff.Event, simulation string) frame.Frame {
	var current *dropoff.Event
	var taxRate float64
	var declared dropoff.Declared
	hasForeign := slices.ContainsFunc(*events, func(e dropoff.Event) bool { return e.Declared != nil })
	f := frame.Of(events, func(e *dropoff.Event) []frame.Column {
		current = e
		columns := []frame.Column{
			{Name: "code", Text: &e.Code},
			{Name: "ex_date", Date: &e.ExDate},
			{Name: "dividend", Number: &e.Dividend},
			{Name: "franking_pct", Number: &e.FrankingPct},
			{Name: "security_type", Text: &e.SecurityType},
			{Name: "credit", Number: &e.Credit},
			{Name: "cum_price", Number: &e.CumPrice},
			{Name: "ex_price", Number: &e.ExPrice},
			{Name: "market_return", Number: &e.MarketReturn},
			{Name: "volatility", Number: &e.Volatility},
			{Name: "cap_share", Number: &e.CapShare},
			{Name: "status", Text: (*string)(&e.Status)},
			{Name: "ex_open", Number: &e.ExOpen},
			{Name: "reason", Text: &e.Reason},
		}
		if simulation != "" {
			columns = append(columns, frame.Column{Name: "simulated", Text: &simulation})
		}
		columns = append(columns,
			frame.Column{Name: "peer_return", Number: &e.PeerReturn},
			frame.Column{Name: "peer_overnight_return", Number: &e.PeerOvernightReturn},
			frame.Column{Name: "accumulation_return", Number: &e.AccumulationReturn},
			frame.Column{Name: "tax_rate", Number: &taxRate},
			frame.Column{Name: "near_capital_change", Flag: &e.NearCapitalChange},
			frame.Column{Name: "price_sensitive_news", Flag: &e.Announced},
		)
		if !hasForeign {
			return columns
		}
		return append(columns,
			frame.Column{Name: "declared_amount", Number: &declared.Amount},
			frame.Column{Name: "declared_currency", Text: &declared.Currency},
			frame.Column{Name: "exchange_rate", Number: &declared.Rate},
			frame.Column{Name: "exchange_rate_date", Date: &declared.RateDate},
		)
	})
	seek := f.Seek
	f.Seek = func(row int) {
		seek(row)
		taxRate = impliedTaxRate(current)
		declared = dropoff.Declared{Amount: math.NaN(), Rate: math.NaN()}
		if current.Declared != nil {
			declared = *current.Declared
		}
	}
	return f
}

// impliedTaxRate is the t of FC = D·f·t/(1 − t), to four places, or NaN where there is no credit.
func impliedTaxRate(e *dropoff.Event) float64 {
	if !(e.Credit > 0) {
		return math.NaN()
	}
	return math.Round(1e4*e.Credit/(e.Credit+e.Dividend*e.FrankingPct/100)) / 1e4
}
