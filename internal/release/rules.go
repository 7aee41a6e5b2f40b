package release

// Rules are the switches by which releases give different figures. Wording is never a rule.
type Rules struct {
	// FirstArithmetic repeats the first release's floating-point operations in their order.
	FirstArithmetic bool
	// FirstInfluence ranks and removes influential events as the first release did.
	FirstInfluence bool

	// CarryCaps carries each firm's market cap forward, where firms' caps are dated on different days.
	CarryCaps bool
	// RefilterEventTable applies the study's filters afresh to a full ledger, so that they can be loosened.
	RefilterEventTable bool
	// CountEventsInFinding puts a finding in the sample if it touches any kept event, not only the one that it names.
	CountEventsInFinding bool
	// MainPlaceboInterval gives the main specification's placebo the main fit's own interval.
	MainPlaceboInterval bool
	// ValueDetermination adds the example determination to the models that a study values by default.
	ValueDetermination bool

	// KnownScale takes MM's scale as known in a sandwich covariance.
	KnownScale bool
	// ConfineFindings charges a finding only to the dividends that it can change, and allows for seasonal dividends.
	ConfineFindings bool
	// ExamineFutures refits futures by year and by cluster, and gives their line the wider interval.
	ExamineFutures bool
	// ValueAtOwnRates values a γ that comes from a line of evidence with that line's own F and θ.
	ValueAtOwnRates bool

	// TraceFindings lets a finding reach the result through any figure of a run, and not only through the main sample.
	TraceFindings bool

	// CorrectEqualityTest allows for parts that rest on few firms in the test of equal θ, and leaves out the thinnest.
	CorrectEqualityTest bool
	// CountUsefulTrades counts only trades that could inform θ in the warning of missing interest rates.
	CountUsefulTrades bool
	// ShortenRobustFits stops bootstrap replicates sooner, and shortens MM's search. Errors move by about 1e-6.
	ShortenRobustFits bool

	// CompareAtDecisionRate tests a decision against each θ at the decision's F, and not at the default lines' F.
	CompareAtDecisionRate bool
	// CrossRiskConstant adds the risk constant to those that a report's grid crosses by default.
	CrossRiskConstant bool
	// PairRiskFit adds the fit with the risk constant to the consistent pairs of a valuation.
	PairRiskFit bool
}

// EstimatesDifferFrom reports whether the same data and settings can give another point estimate of θ or F.
func (r Rules) EstimatesDifferFrom(other Rules) bool { return r.CarryCaps != other.CarryCaps }

func rules1() Rules {
	return Rules{FirstArithmetic: true, FirstInfluence: true}
}

func rules2() Rules {
	r := rules1()
	r.FirstArithmetic = false
	r.FirstInfluence = false
	r.CarryCaps = true
	r.RefilterEventTable = true
	r.CountEventsInFinding = true
	r.MainPlaceboInterval = true
	r.ValueDetermination = true
	return r
}

func rules3() Rules {
	r := rules2()
	r.KnownScale = true
	r.ConfineFindings = true
	r.ExamineFutures = true
	r.ValueAtOwnRates = true
	return r
}

func rules4() Rules {
	r := rules3()
	r.TraceFindings = true
	r.CorrectEqualityTest = true
	r.CountUsefulTrades = true
	r.ShortenRobustFits = true
	r.CompareAtDecisionRate = true
	r.CrossRiskConstant = true
	r.PairRiskFit = true
	return r
}
