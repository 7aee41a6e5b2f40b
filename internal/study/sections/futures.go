package sections

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/warning"
	"example.com/gamma/regress"
)

// FuturesResult is the evidence from futures. A kind of underlying with no kept trade has no fit.
type FuturesResult struct {
	Shares *futures.Result `json:"shares"`
	Index  *futures.Result `json:"index"`
	Funnel []FuturesCount  `json:"funnel"`
	Carry  FuturesCarry    `json:"carry"`
	warning.List

	Ledger []futures.Entry `json:"-"` // futures.csv
}

// FuturesCount is how many trades have one status.
type FuturesCount struct {
	Status futures.Status `json:"status"`
	Trades int            `json:"trades"`
}

// FuturesCarry is the placebo for the cost of carry.
type FuturesCarry struct {
	Shares *futures.Carry `json:"shares"`
	Index  *futures.Carry `json:"index"`
}

// Futures estimates θ from the trades of the period.
func Futures(ctx context.Context, in evidence.Inputs, sample *sample.Sample, s settings.Study) (*FuturesResult, error) {
	switch {
	case len(in.Futures) == 0:
		return nil, warning.New(warning.NoFutures)
	case len(in.Rates) == 0:
		return nil, warning.New(warning.NoRates)
	case sample == nil || sample.Panel == nil:
		return nil, warning.New(warning.FuturesNeedMarket)
	}
	from := cmp.Or(s.Futures.From, sample.Rules.From)
	to := cmp.Or(s.Futures.To, sample.Rules.To)
	trades := slices.DeleteFunc(slices.Clone(in.Futures), func(t futures.Trade) bool {
		return t.Date < from || to != 0 && t.Date > to
	})
	if len(trades) == 0 {
		return nil, warning.New(warning.NoTradesInPeriod)
	}
	against := futures.Market{
		Rates:     in.Rates,
		Dividends: sample.Panel.Ledger(dropoff.Rules{}).Events,
		Prices:    in.Market.Prices,
	}
	r := &FuturesResult{Ledger: futures.Ledger(trades, against), List: warning.ListOf()}
	counts := map[futures.Status]int{}
	for _, e := range r.Ledger {
		counts[e.Status]++
	}
	for _, status := range futures.Statuses() {
		r.Funnel = append(r.Funnel, FuturesCount{Status: status, Trades: counts[status]})
	}
	r.Shares, r.Carry.Shares = r.fit(ctx, futures.Share, "on shares", s)
	r.Index, r.Carry.Index = r.fit(ctx, futures.Index, "on the index", s)
	if counts[futures.StatusKept] == 0 {
		r.Warn(warning.New(warning.NoTradeKept))
	}
	hasIndex := slices.ContainsFunc(trades, func(t futures.Trade) bool { return t.Underlying == futures.Index })
	if hasIndex && !sample.HasCaps {
		r.Warn(warning.New(warning.IndexWithoutCaps))
	}
	if len(sample.Rules.Exclusions) > 0 {
		r.Warn(warning.New(warning.ExclusionsSkipFutures))
	}
	return r, nil
}

func (r *FuturesResult) fit(
	ctx context.Context,
	of futures.Underlying,
	label string,
	s settings.Study,
) (*futures.Result, *futures.Carry) {
	carry := futures.CheckCarry(r.Ledger, of)
	if carry != nil && carry.WarningDetail != nil {
		r.Warn(warning.SaidOf(label, *carry.WarningDetail)...)
	}
	method := regress.Method{Estimator: s.Futures.Estimator, ScaleC: s.Fit.ScaleC, StepC: s.Fit.StepC}
	result, err := futures.Fit(ctx, r.Ledger, of, method, s.Inference(s.Futures.Cov), s.Fit.FixedA)
	if err == nil {
		return &result, carry
	}
	if !errors.Is(err, futures.ErrNoTrades) {
		r.Warn(warning.SaidOf(label, warning.New(warning.NoFuturesFit, warning.Because(err)))...)
	}
	return nil, carry
}

// FuturesFrame gives the trades the columns of futures.csv.
func FuturesFrame(entries *[]futures.Entry, simulation string) frame.Frame {
	return frame.Of(entries, func(e *futures.Entry) []frame.Column {
		columns := []frame.Column{
			{Name: "code", Text: &e.Code},
			{Name: "date", Date: &e.Date},
			{Name: "expiry", Date: &e.Expiry},
			{Name: "rate", Number: &e.Rate},
			{Name: "gap", Number: &e.Gap},
			{Name: "dividend", Number: &e.Dividend},
			{Name: "credit", Number: &e.Credit},
			{Name: "status", Text: (*string)(&e.Status)},
			{Name: "underlying", Text: (*string)(&e.Underlying)},
			{Name: "price", Number: &e.Price},
			{Name: "strike", Number: &e.Strike},
			{Name: "spot", Number: &e.Spot},
		}
		if simulation != "" {
			columns = append(columns, frame.Column{Name: "simulated", Text: &simulation})
		}
		return columns
	})
}
