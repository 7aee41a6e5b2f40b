package lines

import (
	"slices"
	"strings"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/warning"
)

// absentLine is a line of evidence that the run cannot compute, with the id of the θ or F that it lacks.
type absentLine struct{ name, lacks string }

// explainAbsent gives one warning for each section that leaves lines absent.
func (in Inputs) explainAbsent(code warning.Code, absent []absentLine) (gaps []warning.Warning) {
	for _, section := range allSections() {
		var names, ids []string
		for _, l := range absent {
			if builtIn(l.lacks).Section == section {
				names = append(names, `"`+l.name+`"`)
				ids = append(ids, l.lacks)
			}
		}
		if names != nil {
			gaps = append(gaps, warning.New(code, warning.Text("lines", strings.Join(names, " and ")), in.whyAbsent(ids...)))
		}
	}
	return gaps
}

// whyAbsent explains why the run lacks some figures.
func (in Inputs) whyAbsent(ids ...string) warning.Figure {
	var reasons []warning.Warning
	for _, id := range ids {
		e := builtIn(id)
		if ofSection := in.Gaps(e.Section); ofSection != nil {
			reasons = append(reasons, ofSection...)
		} else {
			reasons = append(reasons, in.whyPartial(e))
		}
	}
	return warning.Explanation(reasons...)
}

// whyPartial explains a figure that is absent although its section is not.
func (in Inputs) whyPartial(e Entry) warning.Warning {
	var warnings []warning.Warning
	switch u := in.Utilisation; {
	case e.ID == controlled && in.Settings.IsPlain():
		return warning.New(warning.NoControls)
	case e.ID == RiskTheta && in.Dropoff != nil && in.riskFit() == nil:
		return warning.New(warning.NoRiskConstant)
	case e.Section == plan.Fit:
		warnings = in.fitWarnings(e)
	case e.Section == plan.Futures && in.Futures != nil:
		fit := in.Futures.Shares
		if e.ID == IndexFutures {
			fit = in.Futures.Index
		}
		warnings = in.Futures.WarningDetails
		if fit != nil {
			warnings = slices.Concat(warnings, fit.WarningDetails)
		}
	case e.Section == plan.Tax && u.Tax != nil:
		warnings = u.Tax.WarningDetails
	case e.Section == plan.Ownership && u.Ownership != nil:
		warnings = u.Ownership.WarningDetails
	case e.Section == plan.Accounts && u.Accounts != nil:
		warnings = whyNoAccountsRate(u.Accounts)
	}
	switch {
	case len(warnings) > 0:
		return warning.New(warning.PartlyAbsent, warning.Cause("; ", warnings...))
	case e.Family == DropOff || e.Family == Derivatives:
		return warning.New(warning.NotEstimated)
	}
	return warning.New(warning.NotCovered)
}

// whyNoAccountsRate explains accounts that are loaded but give no F, with any suspect figure that may be the cause.
func whyNoAccountsRate(a *sections.AccountsResult) []warning.Warning {
	if len(a.Firms) == 0 {
		return a.WarningDetails
	}
	reasons := []warning.Warning{warning.New(warning.NoCreditsCreated)}
	for _, w := range a.WarningDetails {
		if w.Code == warning.SuspectAccounts {
			reasons = append(reasons, w)
		}
	}
	return reasons
}

// fitWarnings returns the failure or the warnings of the regression behind a drop-off θ.
func (in Inputs) fitWarnings(e Entry) []warning.Warning {
	explain := func(failure error, warnings []warning.Warning) []warning.Warning {
		if failure != nil {
			return []warning.Warning{warning.Of(failure)}
		}
		return warnings
	}
	inWindow := in.fitIn(e.window)
	switch {
	case e.ID == controlled && in.Controlled != nil:
		return in.Controlled.WarningDetails
	case in.Dropoff == nil:
		return nil
	case e.ID == RiskTheta:
		return explain(in.riskFit().Failure, in.riskFit().WarningDetails)
	case inWindow != nil:
		return explain(inWindow.Failure, inWindow.WarningDetails)
	}
	return in.Dropoff.WarningDetails
}
