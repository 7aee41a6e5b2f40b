package study

import (
	"slices"

	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// UnusedSettings names the settings that have no effect on the wanted sections.
func UnusedSettings(s settings.Study, wanted []plan.Section) []warning.Warning {
	var running plan.Running
	for _, st := range stagesRun(s, wanted) {
		isUnasked := st.section == plan.Futures && !slices.Contains(wanted, plan.Futures) // there may be no trades
		if !isUnasked {
			running = append(running, st.section)
		}
	}
	return s.Unused(running)
}

// UsesSeed reports whether any of the wanted sections is bootstrapped, and so depends on the seed.
func UsesSeed(s settings.Study, wanted []plan.Section) bool {
	return slices.ContainsFunc(stagesRun(s, wanted), func(st stage) bool { return st.usesSeed })
}

// stagesRun returns the stages behind the wanted sections, less any that a whole report skips.
func stagesRun(s settings.Study, wanted []plan.Section) []stage {
	isReport := slices.Contains(wanted, plan.Valuation)
	return slices.DeleteFunc(stagesBehind(s, wanted), func(st stage) bool {
		return isReport && slices.Contains(s.Skip, st.section)
	})
}
