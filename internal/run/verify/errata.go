package verify

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// Erratum is a fault of a release, since corrected, that can change what a run recorded.
type Erratum struct {
	ID       string   `json:"id"`
	Releases []string `json:"releases"` // that had it
	Fault    string   `json:"fault"`

	touchesEstimates bool // and not only counts or words
	applies          func(corrected *study.Result) bool
	touches          []string // fields of results.json, with all that is under them
}

// The releases.
const (
	firstRelease  = "03b37bf"
	secondRelease = "0684ee5"
)

// Errata returns every erratum. Those that change only counts or words come first.
func Errata() []Erratum {
	return []Erratum{
		redemptionWarning,
		{
			ID:       "accepted-findings",
			Releases: []string{firstRelease, secondRelease},
			Fault:    "An exclusion of a finding's day marked it as accepted, though events that it touches stayed in the sample.",
			applies:  func(r *study.Result) bool { return len(r.Settings.Sample.Exclusions) > 0 },
			touches:  []string{"checks.accepted"},
		},
		{
			ID:       "futures-franking-count",
			Releases: []string{secondRelease},
			Fault:    "Interest on a dividend made some fully franked futures trades count as not fully franked.",
			applies:  func(r *study.Result) bool { return r.Futures != nil },
			touches:  []string{"futures.shares.identification", "futures.index.identification"},
		},
		{
			ID:               "fixed-a-list",
			Releases:         []string{secondRelease},
			Fault:            "With several fixed values of a, θ was wrong at each but the first.",
			touchesEstimates: true,
			applies:          func(r *study.Result) bool { return len(r.Settings.Fit.FixedA) > 1 },
			touches: []string{
				"dropoff.theta_given_a",
				"futures.shares.theta_given_a",
				"futures.index.theta_given_a",
				"valuations.consistent_pairs",
			},
		},
		{
			ID:               "futures-not-identified",
			Releases:         []string{secondRelease},
			Fault:            "Futures whose franking could not tell a from θ could give a θ all the same, and set the range.",
			touchesEstimates: true,
			applies:          hasUnidentifiedFutures,
			touches:          []string{"futures", "gamma", "summary", "valuations", "missing"},
		},
		{
			ID:               "futures-tax-rate",
			Releases:         []string{secondRelease},
			Fault:            "The package from futures took the general tax rate at expiry, and not that of the dividends.",
			touchesEstimates: true,
			applies:          hasFuturesAtAnotherRate,
			touches:          []string{"futures", "gamma", "summary", "valuations", "missing"},
		},
		{
			ID:               "tax-write-off",
			Releases:         []string{secondRelease},
			Fault:            "Diminishing value did not write off what was left of an asset at the end of its life.",
			touchesEstimates: true,
			applies: func(r *study.Result) bool {
				return slices.ContainsFunc(r.Settings.Valuation.Models, valuation.Model.WritesOff)
			},
			touches: []string{"valuations", "summary.valuations"},
		},
	}
}

// redemptionWarning touches no whole field: [comparison.releasedWarnings] picks out its one warning.
var redemptionWarning = Erratum{
	ID:       "redemption-warning",
	Releases: []string{firstRelease, secondRelease},
	Fault:    "A market value was said to be above the redemption rate where its interval did not support that.",
	applies:  func(*study.Result) bool { return true },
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
func errataFor(r *study.Result) []Erratum {
	return slices.DeleteFunc(Errata(), func(e Erratum) bool {
		return !slices.Contains(e.Releases, r.Settings.Method.Release().Commit) || !e.applies(r)
	})
}

// covers reports whether the fault could have made a difference. One of counts or flags changes only their values.
func (e Erratum) covers(d Difference) bool {
	isCountOrFlag := func(value string) bool {
		_, err := strconv.ParseFloat(value, 64)
		return err == nil || value == "true" || value == "false"
	}
	isSameSort := (d.From == "true" || d.From == "false") == (d.To == "true" || d.To == "false")
	isNoEstimate := isCountOrFlag(d.From) && isCountOrFlag(d.To) && isSameSort
	if !e.touchesEstimates && !isNoEstimate {
		return false
	}
	field := d.field
	return slices.ContainsFunc(e.touches, func(touched string) bool {
		return field == touched || strings.HasPrefix(field, touched+".")
	})
}
