package sections

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// FuturesResult is the evidence from futures. A kind of underlying with no kept trade has no fit.
type FuturesResult struct {
	Shares *futures.Result `json:"shares"`
	Index  *futures.Result `json:"index"`
	Funnel []FuturesCount  `json:"funnel"`
	Carry  FuturesCarry    `json:"carry"`
	warning.List
	// WithExcluded is the same fits with the trades that the study excludes put back, if it has exclusions.
	WithExcluded *FuturesFits `json:"without_exclusions,omitempty"`
	// Examination is of the fit on shares, where that has a θ.
	Examination *futures.Examination `json:"examination,omitempty"`

	// OtherTypes are the fits on shares of the drop-off sample's security types, and then of all types. One that
	// would repeat the trades of Shares, or of the fit before it, is left out.
	OtherTypes []FuturesOfTypes `json:"other_security_types,omitempty"`

	Ledger []futures.Entry `json:"-"` // futures.csv

	ledgerOfTypes func(types []string) []futures.Entry
}

// FuturesFits is a fit for each kind of underlying that has one.
type FuturesFits struct {
	Shares *futures.Result `json:"shares"`
	Index  *futures.Result `json:"index"`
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
	period := tradePeriod(sample, s)
	trades := slices.DeleteFunc(slices.Clone(in.Futures), func(t futures.Trade) bool { return !period.has(t) })
	if len(trades) == 0 {
		return nil, warning.New(warning.NoTradesInPeriod)
	}
	against := marketOf(in, sample)
	loaded := futures.NewMatcher(in.Futures, against.Dividends)
	exclusions, warnings, err := sample.Resolve(s.Futures.Exclusions, loaded.CoversAny)
	if err != nil {
		return nil, err
	}
	r := &FuturesResult{List: warning.ListOf(warnings...)}
	all := futures.Ledger(trades, against)
	r.ledgerOfTypes = func(types []string) []futures.Entry {
		return futures.Exclude(futures.KeepTypes(all, types, against.Dividends), exclusions, against.Dividends)
	}
	types := settings.SecurityTypes(s.Futures.SecurityTypes)
	r.Ledger = r.ledgerOfTypes(types)
	r.Warn(unknownTypes(types, against.Dividends)...)
	counts := map[futures.Status]int{}
	var used []string
	for _, e := range r.Ledger {
		counts[e.Status]++
		if isKeptOnShare(e) {
			used = append(used, e.Code)
		}
	}
	r.Warn(sample.UnknownTraits(s.Futures.Exclusions, used, "trades")...)
	statuses := futures.Statuses()
	if counts[futures.StatusNoExchangeRate] > 0 {
		statuses = slices.Insert(statuses, slices.Index(statuses, futures.StatusNoDividend), futures.StatusNoExchangeRate)
	}
	if types != nil {
		statuses = slices.Insert(statuses, slices.Index(statuses, futures.StatusKept), futures.StatusSecurityType)
	}
	if len(s.Futures.Exclusions) > 0 {
		statuses = append(statuses, futures.StatusExcluded)
	}
	for _, status := range statuses {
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
	r.Warn(unmatchedExclusions(exclusions, loaded)...)
	checkRates := futures.CheckRates
	if s.Method.Rules().CountUsefulTrades {
		checkRates = futures.CheckUsefulRates
	}
	r.Warn(checkRates(r.Ledger, in.Rates)...)
	r.warnOfStillUsed(sample.Rules.Exclusions, against.Dividends)
	return r, nil
}

func unmatchedExclusions(exclusions []dropoff.Exclusion, trades *futures.Matcher) (warnings []warning.Warning) {
	for _, x := range exclusions {
		if !trades.CoversAny(x) {
			warnings = append(warnings, warning.New(warning.UnmatchedTradeExclusion, warning.Text("subject", x.Subject())))
		}
	}
	return warnings
}

// period is the dates of the trades that a study takes. A zero end is open.
type period struct{ from, to market.Date }

func tradePeriod(sample *sample.Sample, s settings.Study) period {
	return period{from: cmp.Or(s.Futures.From, sample.Rules.From), to: cmp.Or(s.Futures.To, sample.Rules.To)}
}

func (p period) has(t futures.Trade) bool { return t.Date >= p.from && (p.to == 0 || t.Date <= p.to) }

func marketOf(in evidence.Inputs, sample *sample.Sample) futures.Market {
	return futures.Market{
		Rates:     in.Rates,
		Dividends: sample.Panel.Ledger(dropoff.Rules{}).Events,
		Prices:    in.Market.Prices,
	}
}

// warnOfStillUsed names each of the sample's exclusions that would take out a kept trade, were it the futures' too.
func (r *FuturesResult) warnOfStillUsed(ofSample []dropoff.Exclusion, dividends []dropoff.Event) {
	var kept []futures.Trade
	for _, e := range r.Ledger {
		if e.Status == futures.StatusKept {
			kept = append(kept, e.Trade)
		}
	}
	used := futures.NewMatcher(kept, dividends)
	var subjects []string
	isNamed := map[string]bool{}
	for _, x := range ofSample {
		subject := x.Subject()
		if x.Code == "" {
			subject = "all firms " + subject
		}
		if !isNamed[subject] && used.CoversAny(x) {
			isNamed[subject] = true
			subjects = append(subjects, subject)
		}
	}
	if subjects != nil {
		r.Warn(warning.New(warning.ExcludedButTraded, warning.Text("subjects", strings.Join(subjects, ", "))))
	}
}

// Examine adds what no point estimate needs: the fits with the excluded trades put back, and what θ rests on.
func (r *FuturesResult) Examine(ctx context.Context, s settings.Study) error {
	if len(s.Futures.Exclusions) > 0 {
		r.WithExcluded = &FuturesFits{
			Shares: r.fitWithExcluded(ctx, futures.Share, r.Shares, s),
			Index:  r.fitWithExcluded(ctx, futures.Index, r.Index, s),
		}
	}
	hasTheta := r.Shares != nil && r.Shares.Theta != nil && r.Shares.Converged
	if s.Method.Rules().ExamineFutures && hasTheta {
		x, err := futures.Examine(ctx, r.Ledger, *r.Shares, s.FuturesMethod(), s.Inference(s.Futures.Cov))
		if err != nil {
			return err
		}
		r.Examination = &x
	}
	r.OtherTypes = r.fitOtherTypes(ctx, s)
	return nil
}

// fitWithExcluded returns the fit without the exclusions, which is the given one if they took no such trade out.
func (r *FuturesResult) fitWithExcluded(
	ctx context.Context,
	of futures.Underlying,
	given *futures.Result,
	s settings.Study,
) *futures.Result {
	ledger := slices.Clone(r.Ledger)
	restored := 0
	for i, e := range ledger {
		if e.Status == futures.StatusExcluded && e.Underlying == of {
			ledger[i].Status = futures.StatusKept
			restored++
		}
	}
	if restored == 0 {
		return given
	}
	fit, err := futures.Fit(ctx, ledger, of, s.FuturesMethod(), s.Inference(s.Futures.Cov), nil)
	if err != nil {
		r.Warn(warning.New(warning.NoFitWithoutExclusions, warning.Because(err)))
		return nil
	}
	return &fit
}

// OfLine returns the fit on shares whose errors the line of evidence takes.
func (r *FuturesResult) OfLine() *futures.Result {
	if x := r.Examination; x != nil && x.Wider == futures.ByFirm {
		return x.ByFirm
	}
	return r.Shares
}

// TradeOutsidePeriod is the status of a trade that a ledger would not list at all.
const TradeOutsidePeriod futures.Status = "outside_period"

// TradesOf returns every trade with that code, in the study's period or not.
func TradesOf(code string, in evidence.Inputs, sample *sample.Sample, s settings.Study) ([]futures.Entry, error) {
	trades := slices.DeleteFunc(slices.Clone(in.Futures), func(t futures.Trade) bool { return t.Code != code })
	if len(trades) == 0 || sample.Panel == nil {
		return nil, nil
	}
	against := marketOf(in, sample)
	exclusions, _, err := sample.Resolve(s.Futures.Exclusions, futures.NewMatcher(in.Futures, against.Dividends).CoversAny)
	if err != nil {
		return nil, err
	}
	ledger := futures.Ledger(trades, against)
	ledger = futures.KeepTypes(ledger, settings.SecurityTypes(s.Futures.SecurityTypes), against.Dividends)
	ledger = futures.Exclude(ledger, exclusions, against.Dividends)
	period := tradePeriod(sample, s)
	for i, e := range ledger {
		if !period.has(e.Trade) {
			ledger[i].Status = TradeOutsidePeriod
			ledger[i].Reason = ""
		}
	}
	return ledger, nil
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
	result, err := futures.Fit(ctx, r.Ledger, of, s.FuturesMethod(), s.Inference(s.Futures.Cov), s.Fit.FixedA)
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
		return append(columns, frame.Column{Name: "reason", Text: &e.Reason})
	})
}
