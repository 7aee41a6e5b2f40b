package verify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// bearsOn has, for each erratum by ID, the test of whether it can have changed a run. It is given the corrected result.
var bearsOn = map[string]func(*study.Result) bool{
	release.RedemptionWarning: func(*study.Result) bool { return true },
	"accepted-findings":       func(r *study.Result) bool { return len(r.Settings.Sample.Exclusions) > 0 },
	"futures-franking-count":  func(r *study.Result) bool { return r.Futures != nil },
	"fixed-a-list":            func(r *study.Result) bool { return len(r.Settings.Fit.FixedA) > 1 },
	"futures-not-identified":  hasUnidentifiedFutures,
	"futures-tax-rate":        hasFuturesAtAnotherRate,
	"tax-write-off": func(r *study.Result) bool {
		return slices.ContainsFunc(r.Settings.Valuation.Models, valuation.Model.WritesOff)
	},
}

// redemptionWarnings returns each warning that the first two releases gave of a market value above a redemption rate.
func redemptionWarnings(r *study.Result) (texts []string) {
	const wording = "the market value %.3f is above the redemption rate %.3f (%s), which should bound it"
	if r.Gamma == nil {
		return nil
	}
	for _, rate := range r.Figures() {
		for _, l := range r.Gamma.Lines {
			if rate.Redemption && l.Theta.View == gamma.MarketValue && l.Theta.Value > rate.Value {
				texts = append(texts, fmt.Sprintf(wording, l.Theta.Value, rate.Value, rate.ID))
			}
		}
	}
	return texts
}

func hasUnidentifiedFutures(r *study.Result) bool {
	if r.Futures == nil {
		return false
	}
	lacksTheta := func(fit *futures.Result, isLine bool) bool {
		return fit != nil && (fit.Theta == nil || fit.Collinear && isLine)
	}
	isIndexLine := r.Settings.Uses(lines.IndexFutures)
	isRefused := warning.Has(r.Futures.WarningDetails, warning.NoFuturesFit)
	return isRefused || lacksTheta(r.Futures.Shares, true) || lacksTheta(r.Futures.Index, isIndexLine)
}

// hasFuturesAtAnotherRate reports whether some dividend's credit was not at the rate that has held since 2001.
func hasFuturesAtAnotherRate(r *study.Result) bool {
	return r.Futures != nil && slices.ContainsFunc(r.Ledger, func(e dropoff.Event) bool {
		usual := e.Dividend * e.FrankingPct / 100 * market.CreditPerDollar(0.30)
		return math.Abs(e.Credit-usual) > 1e-6*e.Dividend
	})
}

// errataFor returns the errata that bear on a recomputed run.
func errataFor(r *study.Result) []release.Erratum {
	return slices.DeleteFunc(r.Settings.Method.Errata(), func(e release.Erratum) bool { return !bearsOn[e.ID](r) })
}

// covers reports whether the fault could have made a difference. One of counts or flags changes only their values.
func covers(e release.Erratum, d Difference) bool {
	isCountOrFlag := func(value string) bool {
		_, err := strconv.ParseFloat(value, 64)
		return err == nil || value == "true" || value == "false"
	}
	isSameSort := (d.From == "true" || d.From == "false") == (d.To == "true" || d.To == "false")
	isNoEstimate := isCountOrFlag(d.From) && isCountOrFlag(d.To) && isSameSort
	if !e.CanChangeEstimates && !isNoEstimate {
		return false
	}
	field := d.field
	return slices.ContainsFunc(e.Fields, func(touched string) bool {
		return field == touched || strings.HasPrefix(field, touched+".")
	})
}
