package study

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
)

const (
	ownershipPrefix = "ownership-"
	investorPrefix  = "investors-"
	full            = "full"
)

var (
	distributionIDs = []string{"balance", "dividend", "cumulative", "accounts", full}
	investorMethods = []string{"simple", "wealth-weighted", "monkhouse"}
)

func thetaIDs() []string {
	ids := []string{
		"dropoff",
		"dropoff-ratio",
		closeAgainstPeers,
		openAgainstPeers,
		fromShareFutures,
		fromIndexFutures,
		"redemption-balance",
		"redemption-dividend",
	}
	for _, measure := range utilisation.ShareMeasures() {
		ids = append(ids, ownershipPrefix+measure)
	}
	for _, method := range investorMethods {
		ids = append(ids, investorPrefix+method, investorPrefix+method+"-before-refunds")
	}
	return ids
}

// sectionOf returns the section that gives a built-in quantity, or "" for one that needs no data.
func sectionOf(id string) Section {
	switch {
	case !slices.Contains(thetaIDs(), id) && !slices.Contains(distributionIDs, id),
		id == full,
		strings.HasPrefix(id, investorPrefix):
		return ""
	case strings.HasPrefix(id, "dropoff"):
		return Fit
	case strings.HasPrefix(id, ownershipPrefix):
		return Ownership
	case strings.HasPrefix(id, fromShareFutures):
		return Futures
	case id == "accounts":
		return Accounts
	}
	return Tax
}

// quantities is every θ and distribution rate that the study has, by id.
type quantities map[string]gamma.Quantity

func (q quantities) add(quantity gamma.Quantity, value *float64) {
	if value != nil {
		quantity.Value = *value
		q[quantity.ID] = quantity
	}
}

func (r *Result) quantities() quantities {
	q := quantities{full: gamma.FullDistribution()}
	r.addDropoff(q)
	r.addFutures(q)
	r.addTax(q)
	r.addOwnership(q)
	if a := r.Utilisation.Accounts; a != nil && len(a.Firms) > 0 {
		q.add(gamma.Quantity{
			ID: "accounts",
			Source: fmt.Sprintf(
				"franking accounts of %d companies, %s to %s",
				len(a.Firms),
				a.Pooled.From,
				a.Pooled.To,
			),
			Scope: gamma.Listed,
			From:  a.Pooled.From.Start(),
			To:    a.Pooled.To.End(),
		}, a.Pooled.Rate)
	}
	if i := r.Utilisation.Investors; i != nil {
		q.addInvestors(i.After, "")
		q.addInvestors(i.Before, "-before-refunds")
	}
	for _, quoted := range r.Settings.Gamma.Quoted {
		q[quoted.ID] = quoted.quantity()
	}
	return q
}

func (q Quoted) quantity() gamma.Quantity {
	quantity := gamma.Quantity{
		ID:     q.ID,
		Source: "quoted from " + q.Source,
		Value:  float64(*q.Value),
		SE:     (*float64)(q.SE),
		Low:    (*float64)(q.Low),
		High:   (*float64)(q.High),
		View:   q.View,
		Scope:  q.Scope,
		From:   q.From,
		To:     q.To,
	}
	if q.Low != nil || q.High != nil {
		quantity.Interval = "quoted range"
	} else if q.SE != nil {
		const z = 1.959963984540054
		quantity.Low = new(quantity.Value - z**quantity.SE)
		quantity.High = new(quantity.Value + z**quantity.SE)
		quantity.Interval = "95% interval"
	}
	return quantity
}

// addMarketValue adds an estimate from the prices of listed securities, if there is one.
func (r *Result) addMarketValue(q quantities, quantity gamma.Quantity, e *dropoff.Estimate) {
	if e == nil {
		return
	}
	if r.Simulated {
		quantity.Source = "SIMULATED market: " + quantity.Source
	}
	quantity.SE = e.SE
	quantity.Low = e.Low
	quantity.High = e.High
	quantity.Unbounded = e.SE != nil && e.Low == nil
	quantity.View = gamma.MarketValue
	quantity.Scope = gamma.Listed
	if e.Low != nil {
		quantity.Interval = "95% interval"
	}
	q.add(quantity, &e.Value)
}

func (r *Result) addDropoff(q quantities) {
	add := func(id string, fit dropoff.Result, e *dropoff.Estimate) {
		if fit.Converged {
			source := fmt.Sprintf("drop-off regression on %d events (%s)", fit.Events, fit.Spec)
			r.addMarketValue(q, gamma.Quantity{ID: id, Source: source, From: r.Sample.From, To: r.Sample.To}, e)
		}
	}
	if d := r.Dropoff; d != nil {
		add("dropoff", d.Result, d.Theta)
		add("dropoff-ratio", d.Result, d.ThetaOverA)
	}
	for id, fit := range r.peerFits {
		add(id, fit.Result, fit.Theta)
	}
}

func (r *Result) addFutures(q quantities) {
	add := func(id, underlying string, fit *futures.Result) {
		if fit != nil && fit.Converged && !fit.Collinear { // what cannot tell a from θ gives no θ to a line
			source := fmt.Sprintf(
				"futures on %s: %d trades in %d contracts (%s)",
				underlying,
				fit.Trades,
				fit.Contracts,
				fit.Estimator,
			)
			r.addMarketValue(q, gamma.Quantity{ID: id, Source: source, From: fit.From, To: fit.To}, fit.Theta)
		}
	}
	if r.Futures != nil {
		add(fromShareFutures, "shares", r.Futures.Shares)
		add(fromIndexFutures, "the index", r.Futures.Index)
	}
}

func (r *Result) addTax(q quantities) {
	t := r.Utilisation.Tax
	if t == nil {
		return
	}
	base := func(id, measure string, from market.IncomeYear) gamma.Quantity {
		return gamma.Quantity{
			ID:      id,
			Source:  fmt.Sprintf("tax statistics, %s measure, %s to %s", measure, from, t.To),
			Scope:   gamma.AllEquity,
			From:    from.Start(),
			To:      t.To.End(),
			Measure: measure,
		}
	}
	for name, m := range map[string]utilisation.Measure{"balance": t.Balance, "dividend": t.Dividend} {
		q.add(base(name, name, t.From), m.DistributionRate)
		redemption := base("redemption-"+name, name, t.From)
		redemption.View = gamma.Utilisation
		redemption.Redemption = true
		q.add(redemption, m.RedemptionRate)
	}
	if i := slices.IndexFunc(t.Cumulative, func(c utilisation.Cumulative) bool { return c.To == t.To }); i >= 0 {
		q.add(base("cumulative", "balance", market.FirstImputationYear), t.Cumulative[i].Balance)
	}
}

// addOwnership takes the mean over the window, or the one quarter that the study names.
func (r *Result) addOwnership(q quantities) {
	o := r.Utilisation.Ownership
	if o == nil {
		return
	}
	ranges := o.Ranges
	if quarter := r.Settings.Utilisation.Quarter; quarter != 0 {
		ranges = utilisation.Ranges(o.Quarters, quarter, quarter)
	}
	for _, s := range ranges {
		quantity := gamma.Quantity{
			ID:     ownershipPrefix + s.Measure,
			Source: fmt.Sprintf("equity ownership, %s, %s", s.Measure, s.To),
			View:   gamma.Utilisation,
			Scope:  gamma.AllEquity,
			From:   (s.From - 1).End() + 1,
			To:     s.To.End(),
		}
		if s.Listed {
			quantity.Scope = gamma.Listed
		}
		if s.Quarters > 1 {
			quantity.Source = fmt.Sprintf(
				"equity ownership, %s, mean of %d quarters from %s to %s",
				s.Measure,
				s.Quarters,
				s.From,
				s.To,
			)
			quantity.Low = &s.Min
			quantity.High = &s.Max
			quantity.Interval = "range over quarters"
		}
		if s.QuartersBlanks > 0 {
			quantity.Source += fmt.Sprintf(" (%d with blank cells)", s.QuartersBlanks)
		}
		q.add(quantity, &s.Mean)
	}
}

// first returns the first of the ids that the study has, or else the last of them.
func (q quantities) first(ids ...string) string {
	for _, id := range ids {
		if _, has := q[id]; has {
			return id
		}
	}
	return ids[len(ids)-1]
}

func (q quantities) addInvestors(rates utilisation.InvestorRates, suffix string) {
	add := func(method string, value float64) {
		source := "the study's investor classes, " + method + strings.ReplaceAll(suffix, "-", " ")
		q.add(gamma.Quantity{ID: investorPrefix + method + suffix, View: gamma.Utilisation, Source: source}, &value)
	}
	add("simple", rates.Simple)
	add("wealth-weighted", rates.WealthWeighted)
	add("monkhouse", rates.Market)
}
