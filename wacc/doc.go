// Package wacc is the one WACC core: costs of capital and valuation under imputation. It does no I/O.
//
// A [Definition] holds a discount rate together with the only cash flow that it may discount.
// [Officer] and [Hathaway] list them. To value something with every definition at once, fill in a
// [Perpetuity] or a finite [Project] and call its Value method.
//
// [CostOfEquity] and [GrossUp] give the cost of equity, and [ValueDebts] the value and cost of debt.
// [Monkhouse] prices distributed and retained credits apart. [Network] gives a regulated
// business's tax allowance and revenue, and [Determination] derives one from asset classes.
//
// Rates are fractions. Methods named Value refuse impossible input with an error that names the
// field, and never return NaN or an infinity.
package wacc
