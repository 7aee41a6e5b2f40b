package report_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/warning"
)

var measuredWhere = map[string]string{
	"dropoff-close-peers": "from closing prices",
	"dropoff-open-peers":  "from opening prices",
	"futures":             "from futures",
}

// biasingChecks find faults that bias θ by an amount that leaving out some events does not measure.
var biasingChecks = []datacheck.Kind{
	datacheck.AdjustedPrices, datacheck.MisdatedPrices, datacheck.RestatedPrices,
	datacheck.PaddedPrices, datacheck.NotDaily, datacheck.IndexGap,
}

var findingClaims = []claim{
	{"The market data_ are simulated. They only illustrate the method.", func(r facts, said []string) bool {
		return r.Simulates(evidence.Dividends) && (said[0] == "" || r.Simulates(evidence.Accounts))
	}},
	{"The market data are simulated, and the market evidence rests on too few firms.", when(func(r facts) bool {
		return r.Simulated && r.hasFewFirms()
	})},
	{"F rests on the accounts of too few firms to rely on.", when(func(r facts) bool { return len(r.Utilisation.Accounts.Firms) < 10 })},
	{"The market evidence rests on too few firms to rely on.", when(facts.hasFewFirms)},
	{"A suspected fault in the data _. Without the suspect data, _ is _.", func(r facts, said []string) bool {
		return slices.ContainsFunc(r.openFindings(), func(f sample.Finding) bool {
			effects := f.Effects()
			if f.Together != nil {
				effects = append(effects, f.Together.Effects()...)
			}
			return slices.ContainsFunc(effects, func(e sample.Effect) bool {
				without := "unknown"
				if e.Without != nil {
					without = words.Short(*e.Without)
				}
				return said[1] == e.Figure.Words() && said[2] == without
			})
		})
	}},
	{"Suspect data distort some other specifications of the drop-off.", when(func(r facts) bool {
		return slices.ContainsFunc(r.openFindings(), func(f sample.Finding) bool {
			return sample.Largest(f.Effects(), sample.GridTheta).Shift() > 0
		})
	})},
	{"A suspected fault in the data _", when(func(r facts) bool {
		return slices.ContainsFunc(r.openFindings(), func(f sample.Finding) bool {
			return f.Subject() == "" || slices.Contains(biasingChecks, f.Check)
		})
	})},
	{noF + " _", when(facts.lacksF)},
	{impossible + " _", when(func(r facts) bool {
		return r.main("").some(func(row gamma.EvidenceRow) bool { return row.Theta.Value < 0 || row.Theta.Value > 1 })
	})},
	{"The range reflects the choice of evidence. Its low end is from _, and its high end from _.", func(r facts, said []string) bool {
		low, high := r.main("").ends()
		return said[0] == source(low.Theta.ID) && said[1] == source(high.Theta.ID) && high.Gamma-low.Gamma >= 0.01
	}},
	{"The range reflects the choice of measure. Both its ends are from _.", func(r facts, said []string) bool {
		low, high := r.main("").ends()
		return said[0] == source(low.Theta.ID) && said[0] == source(high.Theta.ID) && high.Gamma-low.Gamma >= 0.01
	}},
	{"The decision lies outside the interval of every estimate.", when(func(r facts) bool {
		return len(r.Gamma.Evidence.Holding(r.Decision().Gamma)) == 0
	})},
	viewClaim("The market's main estimates give", gamma.MarketValue),
	viewClaim("The credits that investors can use give", gamma.Utilisation),
	{"Another measure of F gives a _ γ. _ put F as _ as _.", func(r facts, said []string) bool {
		var used []float64
		for _, row := range r.main("") {
			used = append(used, row.Distribution.Value)
		}
		if d := r.Decision(); d != nil {
			used = []float64{*d.Distribution}
		}
		hasNegativeTheta := r.main("").some(func(row gamma.EvidenceRow) bool { return row.Theta.Value < 0 })
		return slices.ContainsFunc(r.Gamma.Choices.Distributions, func(f gamma.Quantity) bool {
			isOnThatSide := slices.ContainsFunc(used, func(own float64) bool { return isSide(said[0], f.Value, own) })
			isExtreme := slices.ContainsFunc(used, func(own float64) bool { return isSide(said[2]+"er", f.Value, own) })
			isNamed := strings.EqualFold(said[1], source(f.ID)) && said[3] == words.Short(f.Value)
			return isNamed && isExtreme && (isOnThatSide || hasNegativeTheta)
		})
	}},
	{"Another measure of _ gives a _ γ. It is _, from _.", func(r facts, said []string) bool {
		view := map[string]gamma.View{"what the market pays": gamma.MarketValue, "what investors can use": gamma.Utilisation}
		return r.main(view[said[0]]).some(func(row gamma.EvidenceRow) bool {
			return !isWeighed(row) && isSide(said[1], row.Gamma, r.Decision().Gamma) &&
				said[2] == words.Short(row.Gamma) && (said[3] == "“"+row.Label+"”" || said[3] == source(row.Theta.ID))
		})
	}},
	{"The evidence is old. None that this answer uses is later than _.", func(r facts, said []string) bool {
		last := slices.Max(slices.Collect(maps.Values(r.lastYears())))
		return said[0] == fmt.Sprint(last) && last <= reportDate.Year()-5
	}},
	{"Some of the evidence is old. The figures used from _ end in _.", func(r facts, said []string) bool {
		last := r.lastYears()[said[0]]
		return said[1] == fmt.Sprint(last) && last <= reportDate.Year()-5
	}},
	{"The decision uses a redemption rate that was measured with another F.", when(func(r facts) bool {
		return slices.ContainsFunc(r.Decision().ThetaWeights, func(w gamma.Weighting) bool { return w.Redemption }) &&
			*r.Decision().Distribution != *r.Utilisation.Tax.Balance.DistributionRate
	})},
	{"The estimate of θ is imprecise. Sampling error could move γ by _ either way.", func(r facts, said []string) bool {
		return said[0] == words.Short(2**r.Decision().SE)
	}},
	{"Share prices give no estimate of θ. No regression can be fitted to the _ in the sample.", func(r facts, said []string) bool {
		return r.Dropoff == nil && said[0] == words.Counted(r.Sample.Kept, "dividend")
	}},
	{"Share prices give no estimate of θ. The regression did not converge.", when(func(r facts) bool { return !r.Dropoff.Converged })},
	{"Share prices give no estimate of θ. Every dividend is fully franked, _", when(func(r facts) bool {
		return r.allAre(dropoff.FullyFranked)
	})},
	{"Share prices give no estimate of θ. No dividend is franked.", when(func(r facts) bool { return r.allAre(dropoff.Unfranked) })},
	{"_ estimates disagree by more than chance. θ is highest _, and lowest _.", func(r facts, said []string) bool {
		t := r.Gamma.Together
		hasCrossCheck := len(r.main(gamma.MarketValue)) < len(r.Gamma.Evidence.Rows)-len(r.main(gamma.Utilisation))
		if said[0] != "The market's" && (said[0] != "With the cross-checks, market" || !hasCrossCheck) {
			return false
		}
		where := func(theta float64) string { return measuredWhere[t.IDs[slices.Index(t.Theta, theta)]] }
		return t.P < 0.05 && said[1] == where(slices.Max(t.Theta)) && said[2] == where(slices.Min(t.Theta))
	}},
	{"The market's estimates are imprecise. Sampling error could move their γ by up to _.", func(r facts, said []string) bool {
		widest := 0.0
		for _, row := range r.main(gamma.MarketValue) {
			if row.Low != nil {
				widest = max(widest, row.Gamma-*row.Low, *row.High-row.Gamma)
			}
		}
		return said[0] == words.Short(widest)
	}},
	{"The drop-off may reflect differences between firms. Allowing for them _ its θ to _.", func(r facts, said []string) bool {
		side := map[string]string{"raises": "higher", "lowers": "lower"}[said[0]]
		return slices.ContainsFunc(r.Compared, func(fit sections.ComparedFit) bool {
			isSignificant := fit.P != nil && *fit.P < 0.05 && fit.Controls != dropoff.Controls{}
			return isSignificant && said[1] == words.Short(fit.Theta.Value) && isSide(side, fit.Difference.Value, 0)
		})
	}},
	{"The study's exclusions change the drop-off. Without them, θ is _ _.", func(r facts, said []string) bool {
		with, without := r.Dropoff.Theta.Value, r.Dropoff.WithExcluded.Theta.Value
		return said[0] == words.Short(math.Abs(without-with)) && isSide(said[1], without, with)
	}},
	{"The drop-off depends on the method. The choice of _ moves θ by _ on average.", func(r facts, said []string) bool {
		return slices.ContainsFunc(r.Grid.Effects, func(e dropoff.Effect) bool {
			return said[0] == e.Choice && said[1] == words.Short(e.Mean)
		})
	}},
}

func (r facts) hasMainFrom(sources ...string) bool {
	return r.main("").some(func(row gamma.EvidenceRow) bool { return slices.Contains(sources, source(row.Theta.ID)) })
}

var limitClaims = []claim{
	{"Some lines of evidence could not be estimated.", when(func(r facts) bool {
		return slices.ContainsFunc(r.Missing, func(gap study.Gap) bool { return gap.Detail.Code == warning.LinesAbsent })
	})},
	{"The age of a quoted figure is not known.", when(func(r facts) bool {
		return r.main("").some(func(row gamma.EvidenceRow) bool { return source(row.Theta.ID) == "quoted figures" && row.Theta.To == 0 })
	})},
	{"Some estimates pair a figure for listed companies with one for all companies.", when(func(r facts) bool {
		return r.linesWarn(warning.MixedScopes)
	})},
	{"Some estimates pair an F and a θ from different periods.", when(func(r facts) bool {
		return r.linesWarn(warning.DisjointPeriods, warning.DistantPeriods)
	})},
	{"A market value is above the share of credits that investors redeem.", when(func(r facts) bool {
		return r.linesWarn(warning.AboveRedemption, warning.AboveRedemptionUntested)
	})},
	{"The redemption rate leaves out _", when(func(r facts) bool {
		return warning.Has(r.Utilisation.Tax.WarningDetails, warning.MissingMinorClasses)
	})},
	{"Share prices show what traders pay _", when(func(r facts) bool { return r.hasMainFrom("share prices") })},
	{"When each firm is compared only with itself, _", when(func(r facts) bool {
		return slices.ContainsFunc(r.Compared, func(fit sections.ComparedFit) bool {
			return fit.Controls.Firm && fit.Theta != nil && *fit.Theta.Low <= 0 && *fit.Theta.High >= 0
		})
	})},
	{"Redemption and ownership count _", when(func(r facts) bool { return r.hasMainFrom("tax statistics", "share ownership") })},
	{"The data checks found suspect values_", when(func(r facts) bool {
		return len(r.openFindings()) > 0 && !r.hasFaultThatMovesTheta()
	})},
	{"The drop-off's regression is subject to _.", func(r facts, said []string) bool {
		return said[0] == words.Spelled(len(r.Dropoff.Warnings), "warning")
	}},
	{"The choice of dividends for the drop-off is subject to _.", func(r facts, said []string) bool {
		return said[0] == words.Spelled(len(r.Sample.Warnings), "warning")
	}},
}
