package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/output/report/worth"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
)

// chapter declares a section of the report.
type chapter struct {
	id, title, sheet string
	from             []plan.Section // whose absence it explains
	fill             func(*doc.Section, *study.Result)
}

func chapters(run Run) []chapter {
	from := func(sections ...plan.Section) []plan.Section { return sections }
	evidence := func(s *doc.Section, r *study.Result) { answer.EvidenceSection(s, r, run.CreatedAt) }
	futures := func(s *doc.Section, r *study.Result) { prices.FuturesSection(s, r, words.InWorkbook) }
	return []chapter{
		{
			id:    "evidence",
			title: "The evidence on γ",
			sheet: "Evidence",
			from:  from(plan.Gamma),
			fill:  evidence,
		},
		{id: "decision", title: "From the evidence to one γ", sheet: "Choices", fill: answer.DecisionSection},
		{
			id:    "valuation",
			title: "What γ is worth",
			sheet: "Valuation",
			from:  from(plan.Valuation),
			fill:  worth.Section,
		},
		{
			id:    "dropoff",
			title: "The drop-off study",
			sheet: "Drop-off",
			from:  from(plan.Sample, plan.Fit),
			fill:  prices.DropoffSection,
		},
		{id: "windows", title: "The window", sheet: "Windows", from: from(plan.Windows), fill: prices.WindowSection},
		{
			id:    "compared",
			title: "Who is compared",
			sheet: "Compared",
			from:  from(plan.Compared),
			fill:  prices.ComparedSection,
		},
		{
			id:    "specifications",
			title: "Other specifications",
			sheet: "Specifications",
			from:  from(plan.Grid),
			fill:  prices.GridSection,
		},
		{
			id:    "stability",
			title: "How far to trust θ",
			sheet: "Stability",
			from:  from(plan.Periods, plan.Influence, plan.Placebo),
			fill:  prices.StabilitySection,
		},
		{id: "futures", title: "Futures", sheet: "Futures", from: from(plan.Futures), fill: futures},
		{
			id:    "utilisation",
			title: "Distribution and utilisation",
			sheet: "Tax",
			from:  from(plan.Tax, plan.Ownership, plan.Accounts),
			fill:  tax.Section,
		},
		{id: "checks", title: "Data checks", sheet: "Checks", from: from(plan.Checks), fill: dataquality.Section},
	}
}

// addAppendices letters those that have something to say. The glossary and references follow from the rest.
func (run Run) addAppendices(d *doc.Document, r *study.Result) {
	method := &doc.Section{ID: "method", Title: "Method"}
	methodSection(method)
	changes := &doc.Section{ID: "changes", Title: "Since the previous run", Sheet: "Changes"}
	run.changeSection(changes)
	terms := &doc.Section{ID: "glossary", Title: "Glossary"}
	works := &doc.Section{ID: "references", Title: "References"}
	inputs := &doc.Section{ID: "reproduce", Title: "Inputs, and how to verify this report", Sheet: "Settings"}
	run.reproduceSection(inputs, r)

	appendices := []*doc.Section{method, changes, terms, works, inputs}
	for _, s := range appendices {
		s.PutToReaders()
	}
	body := d.Sections
	d.Sections = slices.Concat(body, appendices)
	works.Define(usedIn(d, references)...)
	terms.Define(usedIn(d, glossary)...)

	appendices = slices.DeleteFunc(appendices, func(s *doc.Section) bool { return s.Parts == nil })
	for i, s := range appendices {
		s.Title = words.AppendixName(i) + ". " + s.Title
	}
	d.Sections = slices.Concat(body, appendices)
}

// Whole is the report of a study: as much as its evidence supports.
func Whole(r *study.Result, run Run) *doc.Document {
	d := firstPage(r, run)
	d.Calculations = answer.Calculations(r, simulationNotice(r.Simulation))
	for _, c := range chapters(run) {
		s := &doc.Section{ID: c.id, Title: c.title, Sheet: c.sheet, Gap: words.WhyForReader(r, c.from...)}
		c.fill(s, r)
		s.PutToReaders()
		d.Sections = append(d.Sections, s)
	}
	run.addAppendices(d, r)
	return d
}

func markAsSimulated(d *doc.Document, r *study.Result) {
	d.Title = "SIMULATED: " + d.Title
	d.Banner = simulationNotice(r.Simulation)
	d.BannerNote = "Every market value rests on them."
	national := slices.DeleteFunc(slices.Clone(r.Inputs), func(b evidence.Batch) bool {
		return !slices.Contains(evidence.UtilisationKinds(), b.Kind)
	})
	if len(national) > 0 && evidence.Simulation(national) == "" {
		d.BannerNote += " The " + nationalFigures(r.Utilisation) + " figures are real."
	}
}

// nationalFigures names the evidence that is not from the market.
func nationalFigures(u sections.Utilisation) string {
	var kinds []string
	if u.Tax != nil {
		kinds = append(kinds, "tax")
	}
	if u.Ownership != nil {
		kinds = append(kinds, "ownership")
	}
	if u.Accounts != nil {
		kinds = append(kinds, "franking account")
	}
	return cmp.Or(words.Listed(kinds), "other")
}

func (run Run) identity() string {
	parts := []string{"Study “" + run.Study + "”"}
	if run.ID != 0 {
		parts = append(parts, fmt.Sprintf("run %d of dataset “%s”", run.ID, run.Dataset))
	}
	parts = append(parts, run.CreatedAt.UTC().Format("2 January 2006, 15:04 UTC"), "Gamma "+run.Version)
	return strings.Join(parts, " · ")
}

// firstPage is a document with the answer, and as yet no sections.
func firstPage(r *study.Result, run Run) *doc.Document {
	d := answer.Page(r, run.CreatedAt)
	own := r.Settings.Report
	d.Title = cmp.Or(own.Title, "The value of imputation credits: "+run.Study)
	d.Subject = cmp.Or(own.Title, "The value of Australian imputation credits, γ")
	d.Identity = run.identity()
	d.Author = own.Author
	d.Preface = own.Paragraphs()
	if r.Simulated {
		markAsSimulated(d, r)
	}
	return d
}

// Brief is the short report, for a commissioner: the first page of the whole one, and the few tables behind it.
func Brief(r *study.Result, run Run) *doc.Document {
	d := firstPage(r, run)
	answer.MakeBrief(d, r)
	return d
}
