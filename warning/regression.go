package warning

// Warnings of a regression.
var (
	EventsLeftOut  = fit.warns("events_left_out", "{events} events were left out for want of {input}")
	HorizonLeftOut = fit.warns("horizon_left_out", "{events} events were left out for want of {input}")
	MixedWindows   = fit.define("mixed_windows", wording{
		says: "the drop ends at the open, but the index's return runs to the close, so the windows are mixed",
		hint: "; peers have an overnight return",
	})
	OnlyPackage = fit.define("only_package", wording{
		says: "every dividend is fully franked at one rate, so FC is a fixed multiple of D and only the package " +
			"is identified",
		hint: "; add unfranked or partly franked dividends to estimate θ",
	})
	NoneFranked   = fit.warns("none_franked", "no dividend is franked, so θ is not identified")
	NoFirmChanged = fit.warns("no_firm_changed", "no firm's franking changed, so there is no θ within firms")
	NotConverged  = fit.warns("not_converged", "the fit did not converge: do not rely on it")
	ExactFit      = fit.warns("exact_fit",
		"half or more of the events lie exactly on the fit, as when many prices do not move: its errors mean "+
			"little")
	TiedFit          = fit.warns("tied_fit", "the LAD solution may not be unique")
	FailedReplicates = fit.warns("failed_replicates",
		"{failed} of {replicates} bootstrap replicates were singular or did not converge, and were left out: the "+
			"errors may be too small")
	NoErrors    = fit.warns("no_errors", "there are no standard errors: {cause}")
	FewClusters = fit.warns("few_clusters", "with only {firms} firms, the errors are unreliable")
	OneFirm     = fit.warns("one_firm",
		"θ rests on one firm, {firm}, without which it is not identified: no interval for it can be trusted")
	FewFirms = fit.define("few_firms", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for its interval to hold",
		hint: "; least squares with cr2 errors allows for that",
	})
	FewFirmsWithCR2 = fit.define("few_firms_with_cr2", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for most intervals to hold; CR2 " +
			"allows for that, but is still only approximate",
		logged: "θ rests on {effective_firms} effective firms ({firms}), too few for most intervals to hold; cr2 " +
			"allows for that, but is still only approximate",
	})
	ZeroA          = fit.warns("zero_a", "the estimate of a is zero, so θ/a is undefined")
	UnboundedRatio = fit.warns("unbounded_ratio",
		"the estimate of a cannot be told from zero, so the interval for θ/a is unbounded")
	RemovalStopped         = fit.warns("removal_stopped", "removal stopped after {steps} steps: {cause}")
	PairRemovalStopped     = fit.warns("pair_removal_stopped", "removal in pairs stopped after {steps} steps: {cause}")
	NoFitWithoutExclusions = fit.warns("no_fit_without_exclusions",
		"there is no fit without the study's exclusions: {cause}")
)
