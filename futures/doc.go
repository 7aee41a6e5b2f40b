// Package futures estimates a and θ from the prices of futures and low exercise price options, after
// Cannavan, Finn and Gray (2004). Such a contract gets no dividend and no credit, so its discount to
// the share prices both:
//
//	gap = (S(1 + rT) − price − strike)/S = a·ΣD(1 + ru)/S + θ·ΣFC/S + ε
//
// S is the spot price, r the interest rate, T the time to expiry, and u the time from each dividend's
// ex-date to expiry, in years of 365 days.
//
// [Ledger] gives every trade its gap, its regressors and a status. [Fit] estimates from the kept ones,
// and [CheckCarry] tests the cost of carry on those with no dividend. [Exclude] takes trades out by hand, and
// [Examine] says what θ rests on. The package does no I/O.
package futures
