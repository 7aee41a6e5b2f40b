package report

import (
	"cmp"
	"slices"
	"time"

	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

// chapter declares a chapter of the report.
type chapter struct {
	id, title string
	short     string         // its name in the navigation, if it has a place there
	sheet     string         // of the workbook
	from      []plan.Section // whose absence it explains
	fill      func(*doc.Section, *study.Result)
}

// writeChapters returns the chapters that have something to say. A chapter that lacks its data says why, unless the
// study chose to skip it.
func writeChapters(r *study.Result, now time.Time) (sections []*doc.Section) {
	var workbookOnly []doc.Part // of chapters that are left out
	for _, c := range chapters(r, now) {
		gaps := warning.Without(r.Gaps(c.from...), warning.Skipped)
		s := &doc.Section{
			ID:    c.id,
			Title: c.title,
			Short: c.short,
			Sheet: c.sheet,
			Gap:   warning.Paragraph(gaps, warning.Warning.ForReader),
		}
		c.fill(s, r)
		s.PutToReaders()
		if s.Gap != "" || slices.ContainsFunc(s.Parts, isForReaders) {
			sections = append(sections, s)
		} else {
			workbookOnly = append(workbookOnly, s.Parts...)
		}
	}
	if len(sections) > 0 {
		last := sections[len(sections)-1]
		last.Parts = append(last.Parts, workbookOnly...)
	}
	return sections
}

func isForReaders(p doc.Part) bool {
	return p.Depth != doc.Data
}

// chapters are in the order of reading: the answer and what is at stake, then what it rests on, then the rest.
func chapters(r *study.Result, now time.Time) []chapter {
	decision := chapter{id: words.DecisionChapter, title: "The decision", short: "Decision", sheet: "Choices", fill: answer.DecisionSection}
	submissions := chapter{id: words.SubmissionsChapter, title: "Submissions", sheet: "Submissions", fill: answer.SubmissionsSection}
	revenue := chapter{
		id:    words.RevenueChapter,
		title: "Revenue",
		short: "Revenue",
		sheet: "Valuation",
		from:  []plan.Section{plan.Valuation},
		fill:  worth.Section,
	}
	if r.RevenueBasis == nil {
		revenue.title = "Valuation"
		revenue.short = "Valuation"
	}
	evidence := chapter{
		id:    words.EvidenceChapter,
		title: "The evidence side by side",
		short: "Evidence",
		sheet: "Evidence",
		from:  []plan.Section{plan.Gamma},
		fill:  func(s *doc.Section, r *study.Result) { answer.EvidenceSection(s, r, now) },
	}
	closing := []chapter{
		{id: words.PrecedentsChapter, title: "Precedents", sheet: "Precedents", fill: answer.PrecedentsSection},
		{
			id:    words.ChecksChapter,
			title: "Data checks",
			sheet: "Checks",
			from:  []plan.Section{plan.Checks},
			fill:  dataquality.Section,
		},
		{
			id:    words.LimitsChapter,
			title: "Limits",
			short: "Limits",
			sheet: "Limits",
			fill:  func(s *doc.Section, r *study.Result) { answer.LimitsSection(s, r, now) },
		},
	}
	if r.Decision() == nil {
		decision.title = "Choosing one γ"
		decision.short = ""
		return slices.Concat([]chapter{evidence, decision, submissions, revenue}, evidenceChapters(r), closing)
	}
	return slices.Concat([]chapter{decision, submissions, revenue}, evidenceChapters(r), []chapter{evidence}, closing)
}

// evidenceChapters follow the answer's weights: what it rests on first, other main evidence next, cross-checks last.
func evidenceChapters(r *study.Result) (ordered []chapter) {
	type subject struct {
		chapters []chapter
		sections []plan.Section // that give its θ
	}
	subjects := []subject{
		{chapters: dropoffChapters(), sections: []plan.Section{plan.Fit}},
		{chapters: []chapter{utilisationChapter()}, sections: []plan.Section{plan.Tax, plan.Ownership}},
		{chapters: []chapter{futuresChapter()}, sections: []plan.Section{plan.Futures}},
	}
	rank := func(s subject) float64 {
		givesMain := func(section plan.Section) bool { return answer.GivesMainEvidence(r, section) }
		if !slices.ContainsFunc(s.sections, givesMain) {
			return -1
		}
		return answer.ThetaWeight(r, s.sections...)
	}
	slices.SortStableFunc(subjects, func(a, b subject) int { return cmp.Compare(rank(b), rank(a)) })
	ordered = []chapter{distributionChapter()} // every γ rests on F
	for _, s := range subjects {
		ordered = append(ordered, s.chapters...)
	}
	return ordered
}

func distributionChapter() chapter {
	return chapter{
		id:    words.DistributionChapter,
		title: "The distribution rate",
		short: "Distribution",
		sheet: "Tax",
		from:  []plan.Section{plan.Tax, plan.Accounts},
		fill:  tax.DistributionSection,
	}
}

func utilisationChapter() chapter {
	return chapter{
		id:    words.UtilisationChapter,
		title: "What investors can use",
		short: "Utilisation",
		sheet: "Utilisation",
		from:  []plan.Section{plan.Ownership},
		fill:  tax.UtilisationSection,
	}
}

func futuresChapter() chapter {
	return chapter{
		id:    words.FuturesChapter,
		title: "Futures",
		sheet: "Futures",
		from:  []plan.Section{plan.Futures},
		fill:  func(s *doc.Section, r *study.Result) { prices.FuturesSection(s, r, words.InWorkbook) },
	}
}

func dropoffChapters() []chapter {
	return []chapter{
		{
			id:    words.DropoffChapter,
			title: "What the market pays: the drop-off study",
			short: "Drop-off",
			sheet: "Drop-off",
			from:  []plan.Section{plan.Sample, plan.Fit},
			fill:  prices.DropoffSection,
		},
		{
			id:    words.SpecificationsChapter,
			title: "Other specifications",
			sheet: "Specifications",
			from:  []plan.Section{plan.Grid},
			fill:  prices.GridSection,
		},
		{
			id:    words.ComparedChapter,
			title: "Differences between firms",
			sheet: "Compared",
			from:  []plan.Section{plan.Compared},
			fill:  prices.ComparedSection,
		},
		{
			id:    words.StabilityChapter,
			title: "Stability of the drop-off",
			sheet: "Stability",
			from:  []plan.Section{plan.Periods, plan.Influence, plan.Placebo},
			fill:  prices.StabilitySection,
		},
		{
			id:    words.WindowsChapter,
			title: "When the fall is measured",
			sheet: "Windows",
			from:  []plan.Section{plan.Windows},
			fill:  prices.WindowChapter,
		},
	}
}
