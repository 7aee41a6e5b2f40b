package study

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence/frame"
)

// LedgerFrame gives events the columns of events.csv, which --events reads back. simulation is the
// mark of a simulated market, or "".
func LedgerFrame(events *[]dropoff.Event, simulation string) frame.Frame {
	return frame.Of(events, func(e *dropoff.Event) []frame.Column {
		columns := []frame.Column{{Name: "code", Text: &e.Code}, {Name: "ex_date", Date: &e.ExDate}, {Name: "dividend", Number: &e.Dividend},
			{Name: "franking_pct", Number: &e.FrankingPct}, {Name: "security_type", Text: &e.SecurityType}, {Name: "credit", Number: &e.Credit},
			{Name: "cum_price", Number: &e.CumPrice}, {Name: "ex_price", Number: &e.ExPrice}, {Name: "market_return", Number: &e.MarketReturn},
			{Name: "volatility", Number: &e.Volatility}, {Name: "cap_share", Number: &e.CapShare}, {Name: "status", Text: (*string)(&e.Status)},
			{Name: "ex_open", Number: &e.ExOpen}, {Name: "reason", Text: &e.Reason}}
		if simulation != "" {
			columns = append(columns, frame.Column{Name: "simulated", Text: &simulation})
		}
		return columns
	})
}
