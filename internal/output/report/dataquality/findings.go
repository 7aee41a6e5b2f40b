// Package dataquality has the chapter of data checks, and the warnings that their findings come to.
package dataquality

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/datacheck"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/warning"
)

// noteworthy is a move in θ, on leaving out a finding's events, that makes it worth a warning of its own.
const noteworthy = 0.02

// isGrave reports whether a fault is of a kind that biases every event it touches, or moves θ, alone or with its like.
func isGrave(f sample.Finding) bool {
	switch f.Check {
	case datacheck.AdjustedPrices,
		datacheck.MisdatedPrices,
		datacheck.RestatedPrices,
		datacheck.PaddedPrices,
		datacheck.NotDaily,
		datacheck.IndexGap:
		return true
	}
	isGeneral := f.Subject() == "" && f.Check != datacheck.RejectedRows && f.Check != datacheck.WeekendBars
	return isGeneral || f.Shift() >= noteworthy || f.Together != nil && f.Together.Shift() >= noteworthy
}

// Warnings gives a warning for each kind of finding that can reach the result.
func Warnings(r *study.Result) (grave, slight []warning.Warning) {
	for _, found := range byCheck(r.OpenFindings()) {
		w := findingWarning(found)
		if slices.ContainsFunc(found, isGrave) {
			grave = append(grave, w)
		} else {
			slight = append(slight, w)
		}
	}
	return grave, slight
}

// findingWarning gives the first of some findings of one kind, and names the others.
func findingWarning(found []sample.Finding) warning.Warning {
	first := found[0]
	finding := first.Message
	if first.Together != nil {
		finding += " (" + togetherClause(first) + ")"
	} else if first.ThetaWithout != nil {
		finding += fmt.Sprintf(" (without its %s, θ is %s)", events(first.Events), doc.Ratio.Format(*first.ThetaWithout))
	}
	return warning.New(
		warning.DataFinding,
		warning.Term("check", first.Label(), strings.TrimSpace(first.Check.Words()+" "+first.Subject())),
		warning.Text("finding", finding),
		subjects(found[1:]),
	)
}

func events(n int) string {
	if n == 1 {
		return "event"
	}
	return doc.Whole(n).String() + " events"
}

// subjects names many firms, since each needs mending, but only a few days.
func subjects(findings []sample.Finding) warning.Figure {
	if len(findings) == 0 {
		return warning.Text("others", "")
	}
	most := 3
	if findings[0].Date == 0 {
		most = 40
	}
	var names []string
	for _, f := range findings[:min(most, len(findings))] {
		names = append(names, cmp.Or(f.Subject(), f.Message))
	}
	likewise := "; likewise " + strings.Join(names, ", ")
	if len(findings) <= most {
		return warning.Text("others", likewise)
	}
	likewise += fmt.Sprintf(" and %d more", len(findings)-most)
	return warning.Term("others", likewise+`, which "ingest check" lists, on the same data and study`, likewise)
}

// Caution sums up the findings, where some kinds of them have no caution of their own.
func Caution(r *study.Result, slightKinds int) []warning.Warning {
	if slightKinds == 0 {
		return nil
	}
	open := slices.DeleteFunc(r.OpenFindings(), isGrave)
	largest := ""
	if len(open) > 0 && open[0].ThetaWithout != nil {
		largest = fmt.Sprintf(". The largest, %s, moves θ by %s", open[0].Subject(), doc.Ratio.Format(open[0].Shift()))
	}
	count := warning.Count("findings", len(open))
	return []warning.Warning{warning.New(warning.SlightFindings, count, warning.Text("largest", largest))}
}

// Rows lists findings in full.
func Rows(name, title string, findings []sample.Finding) *doc.Table {
	t := doc.NewTable(name, title, "Check", "Code", "Date", "In sample", "Accepted", "Finding", "Events", "θ without them")
	for _, f := range findings {
		t.Add(
			checkCell(t, f.Check),
			doc.Text(f.Code),
			doc.Text(f.Date.String()),
			doc.YesNo(f.InSample),
			doc.YesNo(f.Accepted),
			doc.Text(f.Message),
			doc.Whole(f.Events),
			doc.Ratio.Maybe(f.ThetaWithout),
		)
	}
	return t
}

// Tables lists the findings that can reach the result, those that move θ most first, and counts the rest.
func Tables(r *study.Result, most int, rest string) (reaching, others *doc.Table) {
	open := r.OpenFindings()
	leading, repeats := leadingOfEachCheck(open)
	reaching = Rows("findings", "Findings that can reach the result", slices.Concat(leading, repeats))
	reaching = reaching.First(min(most, len(leading)), rest)
	if i := slices.IndexFunc(open, func(f sample.Finding) bool { return f.Theta != nil }); i >= 0 {
		reaching.Note("With every event, θ is %s.", doc.Ratio.Format(*open[i].Theta))
	}
	if len(r.Checks) == 0 {
		reaching.Note("The checks found nothing.")
	} else if len(open) == 0 {
		reaching.Note("There are none that the study has not accepted.")
	}
	others = doc.NewTable("other-findings", "Other findings, counted", "Check", "Cannot reach it", "Accepted")
	for _, kind := range datacheck.Kinds() {
		var harmless, accepted int
		for _, f := range r.Checks {
			if f.Check == kind && f.Accepted {
				accepted++
			} else if f.Check == kind && !f.Reaches {
				harmless++
			}
		}
		if harmless+accepted > 0 {
			others.Add(doc.Cell{Text: string(kind), Words: kind.Words()}, doc.Whole(harmless), doc.Whole(accepted))
		}
	}
	return reaching, others
}

// EveryFinding is in order of kind, with those in the sample first.
func EveryFinding(r *study.Result) *doc.Table {
	rank := func(f sample.Finding) int {
		if f.InSample {
			return 2 * slices.Index(datacheck.Kinds(), f.Check)
		}
		return 2*slices.Index(datacheck.Kinds(), f.Check) + 1
	}
	return Rows(
		"all-findings",
		"Every finding",
		slices.SortedStableFunc(slices.Values(r.Checks), func(a, b sample.Finding) int { return rank(a) - rank(b) }),
	)
}

// Section writes the chapter.
func Section(s *doc.Section, r *study.Result) {
	if r.Checks != nil {
		s.Say("The checks only report: no dividend is left out unless the study excludes it.")
		reaching, others := Tables(r, 8, words.InWorkbook)
		s.Show(WithRepeated(r, reaching)...)
		s.Fold("Findings that are accepted, or cannot reach the result", others)
		s.Attach(EveryFinding(r))
	}
}
