package records

import (
	"encoding/json"
	"slices"
	"strings"

	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
)

// CrossChecksKey is the one setting for which an empty list (no cross-checks) differs from none (the default ones).
const CrossChecksKey = "gamma.cross_checks"

// tableOf returns the table of a setting's key, such as sample for sample.exclude[0].code.
func tableOf(key string) string { return key[:strings.IndexAny(key+".", ".[")] }

// IsDescriptive reports whether a setting is only text, or something that a study shows beside its own figures,
// such as another party's position. It moves no figure that two runs are compared on.
func IsDescriptive(key string) bool {
	return slices.Contains([]string{"name", "report", "position", "published"}, tableOf(key)) ||
		slices.Contains([]string{"decision.name", "decision.reason", "decision.in_force"}, key)
}

// MovesPoints reports whether a setting can move a point estimate of θ, or the γ of a line of evidence.
func MovesPoints(key string) bool {
	others := []string{
		"seed", "skip", "grid", "periods", "influence", "placebo", "windows", "checks", "valuation", "decision",
	}
	ofErrors := []string{"fit.cov", "fit.bootstrap", "fit.fixed_a", "futures.cov"}
	return !IsDescriptive(key) && !slices.Contains(others, tableOf(key)) && !slices.Contains(ofErrors, key)
}

// MovesEstimates reports whether a setting can move a θ or an F that is estimated, and not quoted.
func MovesEstimates(key string) bool {
	return MovesPoints(key) && !slices.Contains([]string{"", "gamma", "method", "version"}, tableOf(key))
}

// SettingChanges lists the settings in which two studies differ.
func SettingChanges(from, to settings.Study) []compare.Change {
	changes := compare.Changes(asJSON(from), asJSON(to))
	crossChecks := compare.Change{Key: CrossChecksKey, From: emptyCrossChecks(from), To: emptyCrossChecks(to)}
	i := slices.IndexFunc(changes, func(c compare.Change) bool { return c.Key == CrossChecksKey })
	if i < 0 && crossChecks.From != crossChecks.To {
		changes = append(changes, crossChecks)
	}
	return changes
}

func emptyCrossChecks(s settings.Study) string {
	if ids := s.Gamma.CrossChecks; ids != nil && len(*ids) == 0 {
		return "[]"
	}
	return ""
}

// asJSON writes settings or a summary, which hold no NaN and so can always be written.
func asJSON[T settings.Study | study.Summary](value T) json.RawMessage {
	document, _ := json.Marshal(value)
	return document
}

// Values returns, as JSON by key, each value that is not empty.
func Values[T settings.Study | study.Summary](value T) map[string]string {
	values := map[string]string{}
	for _, c := range compare.Changes(nil, asJSON(value)) {
		values[c.Key] = c.To
	}
	return values
}
