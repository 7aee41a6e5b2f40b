// Package dropoff estimates the market value of cash dividends (a) and of franking credits (θ) from
// the fall in price on ex-dividend days:
//
//	ΔP = Pcum − Pex/(1 + benchmark return) = a·D + θ·FC + ε
//
// To build a sample, index a market with [NewPanel] and call [Panel.Ledger], which gives every
// dividend a status; [Kept] picks the events that count.
//
// To estimate, call [Fit] for one [Spec], or [Read] to add tests and θ at a fixed a. [RunGrid] fits every
// defensible specification, [Compare] splits the sample by period, size or yield, [Influence] finds
// the events and firms that move θ, and [Placebo] measures each estimator on days when nothing
// went ex. A [Window] sets the hour at which the drop ends, and its [Benchmark].
//
// No result depends on the order of the events or on the number of cores. The package does no I/O.
package dropoff
