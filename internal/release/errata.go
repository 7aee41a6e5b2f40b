package release

import "slices"

// Erratum is a fault of a release, since corrected, that can change what a run recorded.
// The condition under which each applies to a run is in internal/run/verify, under the same ID.
type Erratum struct {
	ID       string   `json:"id"`
	Releases []string `json:"releases"` // the commits that had it, which [Errata] takes from the table
	Fault    string   `json:"fault"`

	// CanChangeEstimates is false where the fault changed only counts, flags or words.
	CanChangeEstimates bool `json:"-"`
	// Fields are the parts of results.json that it can change, with all that is under them, or the ledger's file.
	Fields []string `json:"-"`
}

// RedemptionWarning is the ID of the erratum that withdraws one warning, and changes no field.
const RedemptionWarning = "redemption-warning"

var (
	redemptionWarning = Erratum{
		ID:    RedemptionWarning,
		Fault: "A market value was said to be above the redemption rate where its interval did not support that.",
	}
	acceptedFindings = Erratum{
		ID:     "accepted-findings",
		Fault:  "An exclusion of a finding's day marked it as accepted, though events that it touches stayed in the sample.",
		Fields: []string{"checks.accepted"},
	}
	futuresFrankingCount = Erratum{
		ID:     "futures-franking-count",
		Fault:  "Interest on a dividend made some fully franked futures trades count as not fully franked.",
		Fields: []string{"futures.shares.identification", "futures.index.identification"},
	}
	fixedAList = Erratum{
		ID:                 "fixed-a-list",
		Fault:              "With several fixed values of a, θ was wrong at each but the first.",
		CanChangeEstimates: true,
		Fields: []string{
			"dropoff.theta_given_a",
			"futures.shares.theta_given_a",
			"futures.index.theta_given_a",
			"valuations.consistent_pairs",
		},
	}
	futuresNotIdentified = Erratum{
		ID:                 "futures-not-identified",
		Fault:              "Futures whose franking could not tell a from θ could give a θ all the same, and set the range.",
		CanChangeEstimates: true,
		Fields:             withGamma("futures"),
	}
	futuresTaxRate = Erratum{
		ID:                 "futures-tax-rate",
		Fault:              "The package from futures took the general tax rate at expiry, and not that of the dividends.",
		CanChangeEstimates: true,
		Fields:             withGamma("futures"),
	}
	taxWriteOff = Erratum{
		ID:                 "tax-write-off",
		Fault:              "Diminishing value did not write off what was left of an asset at the end of its life.",
		CanChangeEstimates: true,
		Fields:             []string{"valuations", "summary.valuations"},
	}
	mmScaleEquation = Erratum{
		ID: "mm-scale-equation",
		Fault: "With an mm_scale_c other than the default, MM's scale equation still had 0.5 on its right side, " +
			"which gave the wrong estimator.",
		CanChangeEstimates: true,
		Fields:             withGamma(fitFields...),
	}
	mixedSecurityParts = Erratum{
		ID: "mixed-security-parts",
		Fault: "A dividend on another type of security, such as a preference share, was added to a dividend " +
			"with the same code and ex-date.",
		CanChangeEstimates: true,
		Fields:             append(withGamma(fitFields...), "sample"),
	}
	accountsCodeChanges = Erratum{
		ID: "accounts-code-changes",
		Fault: "A firm whose code changed was two firms in the company accounts, so a year filed under both codes " +
			"was counted twice, and the year after the change could be lost.",
		CanChangeEstimates: true,
		Fields:             withGamma("utilisation.accounts"),
	}
)

// fitFields are those that hold a regression's figures.
var fitFields = []string{
	"dropoff", "plain_dropoff", "grid", "influence", "placebo", "windows", "compared", "futures", "checks", LedgerHeading,
}

// withGamma adds, to the fields of some evidence, those that are computed from it.
func withGamma(fields ...string) []string {
	return slices.Concat(fields, []string{"gamma", "summary", "valuations", "missing"})
}

// Errata returns every erratum with the releases that had it. Those that change only counts or words come first.
func Errata() []Erratum {
	var all []Erratum
	for _, changesEstimates := range []bool{false, true} {
		for _, r := range releases {
			for _, erratum := range r.Errata {
				if erratum.CanChangeEstimates != changesEstimates {
					continue
				}
				i := slices.IndexFunc(all, func(e Erratum) bool { return e.ID == erratum.ID })
				if i < 0 {
					i = len(all)
					all = append(all, erratum)
				}
				all[i].Releases = append(all[i].Releases, r.Commit)
			}
		}
	}
	return all
}

// Errata returns those of the method's release, in the same order.
func (m Method) Errata() []Erratum {
	return slices.DeleteFunc(Errata(), func(e Erratum) bool { return !slices.Contains(e.Releases, m.Release().Commit) })
}
