package lines

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

// RedemptionID is the id of the redemption rate on a measure of the tax statistics.
func RedemptionID(measure string) string { return "redemption-" + measure }

// OwnershipID is the id of a measure of ownership, such as "refined-all".
func OwnershipID(measure string) string { return "ownership-" + measure }

// InvestorsID is the id of a θ of the study's investor classes.
func InvestorsID(method string) string { return "investors-" + method }

// distribution is the entry of an F.
func distribution(id, name string, scope gamma.Scope, section plan.Section, compute computation) Entry {
	return Entry{ID: id, Scope: scope, Section: section, name: name, compute: compute}
}

func fullDistribution(Inputs) *Figure { return &Figure{Quantity: gamma.FullDistribution()} }

// redemptionLabel describes the γ of a redemption rate, which is the same on either measure.
const redemptionLabel = "Credits redeemed over tax paid"

// redemption is the share of distributed credits that was redeemed. Its default F is of the same measure.
func redemption(measure, label string) Entry {
	return Entry{
		ID:      RedemptionID(measure),
		Label:   label,
		View:    gamma.Utilisation,
		Scope:   gamma.AllEquity,
		Family:  Utilisation,
		Section: plan.Tax,
		short:   redemptionLabel,
		pairing: []string{measure},
		compute: func(in Inputs) *Figure {
			f := in.taxRate(measure, func(m utilisation.Measure) *float64 { return m.RedemptionRate })
			if f != nil {
				f.Redemption = true
			}
			return f
		},
	}
}

func distributionRate(measure string) computation {
	return func(in Inputs) *Figure {
		return in.taxRate(measure, func(m utilisation.Measure) *float64 { return m.DistributionRate })
	}
}

func (in Inputs) taxRate(measure string, rate func(utilisation.Measure) *float64) *Figure {
	t := in.Utilisation.Tax
	switch {
	case t == nil:
		return nil
	case measure == dividend:
		return fromTax(rate(t.Dividend), measure, t.From, t.To)
	}
	return fromTax(rate(t.Balance), measure, t.From, t.To)
}

func cumulativeRate(in Inputs) *Figure {
	t := in.Utilisation.Tax
	if t == nil {
		return nil
	}
	for _, c := range t.Cumulative {
		if c.To == t.To {
			return fromTax(c.Balance, balance, market.FirstImputationYear, t.To)
		}
	}
	return nil
}

func fromTax(rate *float64, measure string, from, to market.IncomeYear) *Figure {
	if rate == nil {
		return nil
	}
	source := fmt.Sprintf("tax statistics, %s measure, %s to %s", measure, from, to)
	q := gamma.Quantity{Source: source, Value: *rate, From: from.Start(), To: to.End(), Measure: measure}
	return &Figure{Quantity: q}
}

func accountsRate(in Inputs) *Figure {
	a := in.Utilisation.Accounts
	if a == nil || len(a.Firms) == 0 || a.Pooled.Rate == nil {
		return nil
	}
	p := a.Pooled
	source := fmt.Sprintf("franking accounts of %d companies, %s to %s", len(a.Firms), p.From, p.To)
	f := &Figure{Quantity: gamma.Quantity{Source: source, Value: *p.Rate, From: p.From.Start(), To: p.To.End()}}
	affectsRate := []warning.Code{
		warning.SuspectAccounts,
		warning.AccountsFollowTaxWindow,
		warning.ShortAccounts,
		warning.ConflictingAccounts,
		warning.UnmatchedAccountExclusion,
		warning.UnmatchedTrait,
		warning.UnknownTrait,
	}
	for _, w := range a.WarningDetails {
		if slices.Contains(affectsRate, w.Code) {
			f.Warnings = append(f.Warnings, w)
		}
	}
	return f
}

// ownership is a domestic share of equity. The default line is that of all equity. That of listed equity joins it
// where there is a listed F, and takes its place where only the listed share is available.
func ownership(kind string, scope gamma.Scope, label string) Entry {
	measure := kind + "-" + string(scope)
	all := OwnershipID(kind + "-all")
	listed := OwnershipID(kind + "-listed")
	variant := strings.ReplaceAll(kind, "-", " ")
	e := Entry{
		ID:       OwnershipID(measure),
		short:    "Ownership of equity, " + variant,
		name:     fmt.Sprintf("Ownership: %s, %s equity", variant, scope),
		Label:    label,
		View:     gamma.Utilisation,
		Scope:    scope,
		Family:   Utilisation,
		Section:  plan.Ownership,
		pairing:  allEquityF,
		isWanted: func(_ Inputs, f Figures) bool { return f.has(all) || !f.has(listed) },
		compute:  func(in Inputs) *Figure { return in.ownershipShare(measure) },
	}
	if scope == gamma.Listed {
		e.short = "Listed ownership, " + variant
		e.pairing = listedF
		e.isWanted = func(_ Inputs, f Figures) bool { return f.has(listed) && (f.has(accounts) || !f.has(all)) }
	}
	return e
}

// ownershipShare takes the mean over the window, or the one quarter that the study names.
func (in Inputs) ownershipShare(measure string) *Figure {
	o := in.Utilisation.Ownership
	if o == nil {
		return nil
	}
	ranges := o.Ranges
	if quarter := in.Settings.Utilisation.Quarter; quarter != 0 {
		ranges = utilisation.Ranges(o.Quarters, quarter, quarter)
	}
	i := slices.IndexFunc(ranges, func(s utilisation.ShareRange) bool { return s.Measure == measure })
	if i < 0 {
		return nil
	}
	s := ranges[i]
	q := gamma.Quantity{Value: s.Mean, From: (s.From - 1).End() + 1, To: s.To.End()}
	when := s.To.String()
	if s.Quarters > 1 {
		when = fmt.Sprintf("mean of %d quarters from %s to %s", s.Quarters, s.From, s.To)
		q.Low = &s.Min
		q.High = &s.Max
		q.Interval = "range over quarters"
	}
	q.Source = fmt.Sprintf("equity ownership, %s, %s", measure, when)
	if s.QuartersBlanks > 0 {
		q.Source += fmt.Sprintf(" (%d with blank cells)", s.QuartersBlanks)
	}
	f := &Figure{Quantity: q, term: measure}
	for _, w := range o.WarningDetails {
		if w.Code == warning.ShortOwnership {
			f.Warnings = append(f.Warnings, w)
		}
	}
	return f
}

type investorRates = *sections.Investors

// investors is a θ of the study's own investor classes, which need no data.
func investors(method, label string, rate func(investorRates) float64) Entry {
	source := "the study's investor classes, " + strings.Replace(method, "-before-refunds", " before refunds", 1)
	return Entry{
		ID:       InvestorsID(method),
		name:     cmp.Or(label, "Investor classes, "+strings.ReplaceAll(method, "-", " ")),
		Label:    label,
		View:     gamma.Utilisation,
		Family:   Utilisation,
		pairing:  allEquityF,
		isWanted: func(in Inputs, _ Figures) bool { return in.Utilisation.Investors != nil },
		compute: func(in Inputs) *Figure {
			if in.Utilisation.Investors == nil {
				return nil
			}
			return &Figure{Quantity: gamma.Quantity{Source: source, Value: rate(in.Utilisation.Investors)}}
		},
	}
}
