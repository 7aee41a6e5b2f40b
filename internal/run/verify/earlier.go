package verify

import (
	"context"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
)

// EarlierMethod says what a run lacks because it was computed by an earlier method. Anyone can label a record
// with one, so a reproduction always says this.
type EarlierMethod struct {
	Method        release.Method `json:"method"`
	Release       string         `json:"release"`
	CurrentMethod release.Method `json:"current_method"`

	LacksSections []plan.Section `json:"lacks_sections"`
	LacksLines    []string       `json:"lacks_lines"` // the default lines of evidence, by id
	// NewFindings are what today's data checks find that the method did not, or did not count as reaching the result.
	NewFindings []sample.Finding `json:"new_findings"`
	// ChecksError says why today's checks could not be run on these settings, if they could not.
	ChecksError string `json:"checks_error,omitempty"`
}

// DescribeMethod compares a recomputed run's method with the current one. It returns nil if they are the same.
func DescribeMethod(ctx context.Context, result *study.Result, set *evidence.Set) (*EarlierMethod, error) {
	method := result.Settings.Method
	if method.IsCurrent() {
		return nil, nil
	}
	earlier := &EarlierMethod{
		Method:        method,
		Release:       method.Release().Commit,
		CurrentMethod: release.Current,
		LacksSections: append([]plan.Section{}, study.SectionsLackedBy(method)...),
		LacksLines:    []string{},
		NewFindings:   []sample.Finding{},
	}
	for _, e := range lines.Table() {
		if e.Label != "" && !method.Includes(e.Since) {
			earlier.LacksLines = append(earlier.LacksLines, e.ID)
		}
	}
	if result.Checks == nil { // there is no data to check
		return earlier, nil
	}
	settings := result.Settings
	settings.Method = release.Current
	today, err := study.Run(ctx, settings, set, []plan.Section{plan.Checks, plan.Accounts, plan.Futures, plan.Gamma}, nil)
	if err != nil {
		earlier.ChecksError = err.Error()
		return earlier, ctx.Err()
	}
	earlier.NewFindings = newFindings(result.Checks, today.Checks, method.Keys())
	return earlier, nil
}

func newFindings(then, today []sample.Finding, keys release.Keys) []sample.Finding {
	reached := map[string]bool{} // by label, of each finding that the method had
	for _, f := range then {
		if keys.HasCheck(string(f.Check)) {
			reached[f.Label()] = reached[f.Label()] || f.Reaches
		}
	}
	found := []sample.Finding{}
	for _, f := range today {
		didReach, wasFound := reached[f.Label()]
		if !wasFound || f.Reaches && !didReach {
			found = append(found, f)
		}
	}
	return found
}
