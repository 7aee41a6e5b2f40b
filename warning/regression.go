package warning

const eventsLackInput = "{events} {events|event is|events are} excluded because {events|it lacks|they lack} {input}"

// Warnings about a regression.
var (
	EventsLeftOut  = fit.warns("events_left_out", eventsLackInput)
	HorizonLeftOut = fit.warns("horizon_left_out", eventsLackInput)
	MixedWindows   = fit.define("mixed_windows", wording{
		says: "the drop ends at the open, but the index's return runs to the close, so the two cover different hours",
		hint: "; the benchmark of peers has a return that ends at the open",
	})
	OnlyPackage = fit.define("only_package", wording{
		says: "every dividend is fully franked at one tax rate, so cash and credits cannot be valued separately, " +
			"and only the package is identified",
		hint: "; add unfranked or partly franked dividends to estimate θ",
	})
	NoneFranked   = fit.warns("none_franked", "no dividend is franked, so θ is not identified")
	NoFirmChanged = fit.warns("no_firm_changed", "no firm's franking changed, so θ cannot be estimated within firms")
	NotConverged  = fit.warns("not_converged", "the regression did not converge, so its estimates are unreliable")
	ExactFit      = fit.warns("exact_fit",
		"so many events fit exactly, as happens when many prices do not move, that the standard errors are unreliable")
	TiedFit          = fit.warns("tied_fit", "the LAD solution may not be unique")
	FailedReplicates = fit.warns("failed_replicates",
		"{failed} of {replicates} bootstrap {replicates|replicate|replicates} {failed|was|were} singular or did not "+
			"converge, and {failed|was|were} left out, so the standard errors may be too small")
	NoErrors    = fit.warns("no_errors", "there are no standard errors: {cause}")
	FewClusters = fit.warns("few_clusters", "with only {firms} {firms|firm|firms}, the standard errors are unreliable")
	OneFirm     = fit.warns("one_firm",
		"θ rests on one firm, {firm}, and cannot be estimated without it, so no confidence interval is reliable")
	FewFirms = fit.define("few_firms", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for a reliable confidence interval",
		hint: "; least squares with cr2 errors allows for that",
	})
	FewFirmsWithCR2 = fit.define("few_firms_with_cr2", wording{
		says: "θ rests on {effective_firms} effective firms ({firms}), too few for most confidence intervals; CR2 " +
			"errors allow for that, but are still only approximate",
		logged: "θ rests on {effective_firms} effective firms ({firms}), too few for most confidence intervals; cr2 " +
			"errors allow for that, but are still only approximate",
	})
	ZeroA          = fit.warns("zero_a", "the estimate of a is zero, so θ/a is undefined")
	UnboundedRatio = fit.warns("unbounded_ratio",
		"the estimate of a is not significantly different from zero, so the interval for θ/a is unbounded")
	RemovalStopped = fit.warns("removal_stopped",
		"the removal of influential events stopped after {steps} {steps|step|steps}: {cause}")
	PairRemovalStopped = fit.warns("pair_removal_stopped",
		"the removal of events in pairs stopped after {steps} {steps|step|steps}: {cause}")
	NoFitWithoutExclusions = fit.warns("no_fit_without_exclusions",
		"the regression cannot be fitted with the study's exclusions put back: {cause}")
)
