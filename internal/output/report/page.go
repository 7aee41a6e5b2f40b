package report

import (
	_ "embed" // the page's template
	"fmt"
	"html/template"
	"io"
	"slices"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/study"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Parse(pageSource))

type page struct {
	Run               Run
	Simulation, Range string
	RealTotals        bool // beside a simulated market
	Answer            []string
	Cautions, Lesser  []string
	Sections          []*section
}

// section is a heading with its parts in order. Gap says what is missing, and what to load.
type section struct {
	ID, Title, Gap string
	Parts          []part
}

// part is one of a paragraph, some figures, a table, or tables folded under a summary.
type part struct {
	Paragraph string
	Figures   []figure
	Tables    []htmlTable
	Folded    string
}

type htmlTable struct {
	Title    string
	Headings []htmlCell
	Rows     [][]htmlCell
	Notes    []string
}

type htmlCell struct{ Text, Class string }

func (t *Table) html() htmlTable {
	out := htmlTable{Title: t.Title, Notes: t.Notes}
	for i, heading := range t.Columns {
		class := ""
		switch longest := t.longest(i); {
		case t.numeric(i):
			class = "number"
		case heading == "SHA-256":
			class = "hash"
		case longest > 28:
			class = "prose"
		}
		out.Headings = append(out.Headings, htmlCell{heading, class})
	}
	for _, row := range t.rows {
		cells := make([]htmlCell, len(row))
		for i, c := range row {
			cells[i] = htmlCell{c.String(), out.Headings[i].Class}
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}

func (t *Table) longest(column int) (n int) {
	for _, row := range t.rows {
		n = max(n, len([]rune(row[column].String())))
	}
	return n
}

func (s *section) say(format string, args ...any) {
	s.Parts = append(s.Parts, part{Paragraph: fmt.Sprintf(format, args...)})
}

func (s *section) draw(figures ...figure) {
	if len(figures) > 0 {
		s.Parts = append(s.Parts, part{Figures: figures})
	}
}

func (s *section) show(tables ...*Table) { s.fold("", tables...) }

// fold hides detail on screen until it is asked for. It is not printed.
func (s *section) fold(summary string, tables ...*Table) {
	p := part{Folded: summary}
	for _, t := range tables {
		if len(t.rows)+len(t.Notes) > 0 {
			p.Tables = append(p.Tables, t.first(400, "results.json has them all").html())
		}
	}
	if p.Tables != nil {
		s.Parts = append(s.Parts, p)
	}
}

// WriteHTML writes report.html. The result must have a γ range.
func WriteHTML(w io.Writer, r *study.Result, run Run) error {
	p := page{Run: run, Range: span(r.Gamma.Overall), Answer: answer(r), Cautions: cautions(r)}
	if r.Simulated {
		p.Simulation = simulationNotice(r.Simulation)
		national := slices.DeleteFunc(slices.Clone(r.Inputs), func(b evidence.Batch) bool { return !slices.Contains(evidence.UtilisationKinds(), b.Kind) })
		p.RealTotals = len(national) > 0 && evidence.Simulation(national) == ""
	}
	const firstScreen = 3
	if len(p.Cautions) > firstScreen {
		p.Cautions, p.Lesser = p.Cautions[:firstScreen], p.Cautions[firstScreen:]
	}
	for _, s := range []struct {
		id, title string
		from      []study.Section
		fill      func(*section, *study.Result)
	}{
		{"evidence", "The evidence on γ", []study.Section{study.Gamma}, evidenceSection},
		{"valuation", "What γ is worth", []study.Section{study.Valuation}, valuationSection},
		{"dropoff", "The drop-off study", []study.Section{study.Sample, study.Fit}, dropoffSection},
		{"specifications", "Other specifications", []study.Section{study.Grid}, gridSection},
		{"stability", "How far to trust θ", []study.Section{study.Periods, study.Influence, study.Placebo}, stabilitySection},
		{"utilisation", "Distribution and utilisation", []study.Section{study.Tax, study.Ownership, study.Accounts}, utilisationSection},
		{"checks", "Data checks", []study.Section{study.Checks}, checkSection},
		{"changes", "Since the previous run", nil, run.changeSection},
		{"method", "Method", nil, methodSection},
		{"reproduce", "Settings, inputs and reproduction", nil, run.reproduceSection},
	} {
		p.Sections = append(p.Sections, &section{ID: s.id, Title: s.title, Gap: r.Why(s.from...)})
		s.fill(p.Sections[len(p.Sections)-1], r)
	}
	return pageTemplate.Execute(w, p)
}

func evidenceSection(s *section, r *study.Result) {
	s.say("Each line multiplies a distribution rate F, the share of credits that companies pay out, by a θ, the value of a credit once it is paid out.")
	s.draw(evidenceChart(r, "γ"), evidenceChart(r, "θ"))
	s.show(rangeTable(r.Gamma), lineTable(r.Gamma), sourceTable(r.Gamma), publishedTable(r.Published))
}

func valuationSection(s *section, r *study.Result) {
	for _, v := range r.Valuations {
		s.show(caseTable(v))
		s.draw(valuationCharts(v, r.Gamma.Overall)...)
		s.fold(v.Name+" in full", append(detailTables(v), curveTable(v))...)
	}
}

func dropoffSection(s *section, r *study.Result) {
	if d := r.Dropoff; d != nil {
		s.say("When a share goes ex-dividend, its price falls by what the market pays for the cash and the credit: ΔP = a·D + θ·FC. This sample runs from %s to %s.", r.Sample.From, r.Sample.To)
		s.show(estimateTable(d))
		s.draw(append(regionChart(d), scatterChart(r))...)
		s.show(testTable(d), ratioTable(d))
	}
	if r.Sample != nil {
		s.show(funnelTable(r.Sample))
	}
}

func gridSection(s *section, r *study.Result) {
	if r.Grid == nil {
		return
	}
	s.say("%s", spreadSentence(r.Grid))
	s.draw(specificationCurve(r)...)
	s.show(modelTable(r), effectTable(r.Grid))
	s.fold("Every specification", gridTable(r.Grid))
}

func stabilitySection(s *section, r *study.Result) {
	var figures []figure
	if r.Dropoff != nil {
		figures = yearChart(r.Dropoff)
	}
	if r.Influence != nil {
		figures = append(figures, removalChart(r.Influence))
	}
	s.draw(append(figures, placeboChart(r)...)...)
	if r.Dropoff != nil {
		s.show(periodTable(r.Dropoff))
	}
	if r.Influence != nil {
		events, pairs, firms := influenceTables(r.Influence)
		s.show(events.first(10, "results.json has them all"), firms.first(5, "results.json has them all"))
		s.fold("Both removal paths in full", events, pairs)
	}
	if r.Placebo != nil {
		main := placeboTable(mainPlacebos(r), r.Settings)
		if len(main.rows) > 0 { // the other choices are the same in every row
			main.note("With %s.", otherChoices(mainPlacebos(r)[0].Spec))
			main.Columns = slices.Delete(main.Columns, 2, len(specColumns))
			for i := range main.rows {
				main.rows[i] = slices.Delete(main.rows[i], 2, len(specColumns))
			}
			s.show(main)
		}
		s.fold("The placebo for every specification", placeboTable(r.Placebo, r.Settings))
	}
}

func utilisationSection(s *section, r *study.Result) {
	u := r.Utilisation
	if u.Tax != nil {
		s.show(taxTable(u.Tax.Rates))
		s.draw(taxCharts(u.Tax)...)
		s.fold("Tax statistics by year and investor class", annualTable(u.Tax), classTable(u.Tax), revisionTable(u.Tax))
	}
	if u.Ownership != nil {
		s.show(ownershipTable(u.Ownership))
		s.draw(ownershipChart(u.Ownership)...)
	}
	if u.Accounts != nil {
		s.show(accountTable(u.Accounts))
	}
	if u.Investors != nil {
		s.show(investorTable(u.Investors))
	}
}

func checkSection(s *section, r *study.Result) {
	if r.Checks != nil {
		s.say("The checks only report: no dividend is left out unless the study excludes it.")
		t := findingTable(r.Checks, 6, "\"ingest check\" and results.json list them")
		t.Title = "Findings"
		s.show(t)
	}
}

func (run Run) changeSection(s *section, _ *study.Result) {
	if run.Changes == nil {
		s.say("No earlier run of this study is on record.")
		return
	}
	s.say("Since run %d: %s", run.Previous, changeSentence(*run.Changes))
	moves, settings, batches, events := diffTables(*run.Changes)
	rest := fmt.Sprintf("\"estimate diff %d %d\" gives them all", run.Previous, run.ID)
	if len(settings.rows)+len(batches.rows)+len(events.rows) > 0 {
		s.show(moves, settings.first(20, rest), batches.first(20, rest), events.first(10, rest))
	}
}

func methodSection(s *section, _ *study.Result) {
	s.say("γ = F × θ, plus (1 − F) × the value of a retained credit where the study gives one (Monkhouse 1993). Nothing is clipped to 0 to 1, and no point estimate is made unless the study gives weights.")
	s.say("Drop-off. ΔP is the cum price less the ex price, the latter divided by 1 plus the index's return. D is the cash dividend, and FC = D × franked share × t/(1 − t). " +
		"Models 1 to 4 divide every term by D, the cum price, D·σ, or the cum price × σ, where σ is the volatility of daily excess returns over the year before. " +
		"They are after Australian regulatory practice as it is commonly described. Huber, MM and LAD limit the pull of outliers. " +
		"θ/a states θ relative to the value of cash (Handley 2008, §2.4). Prices around ex-dates may reflect short-term traders rather than the market as a whole.")
	s.say("Tax statistics. With net company tax T, the balance measure of credits distributed is T less the rise in franking account balances. " +
		"The dividend measure is the credits on franked dividends, less those that companies received. A redemption rate is credits redeemed over credits distributed, on the same measure.")
	s.say("Ownership. The simple share is 1 less the rest of the world's share. The refined share sets households, pension funds and life insurers against the rest of the world. " +
		"Both assume that residents can use every credit, and foreigners none.")
	s.say("Valuation. Each WACC is paired with its own cash flow, after Officer (1994) and Hathaway (2004). A regulated tax allowance is (1 − γ) × tax, where that tax includes the tax on the allowance.")
}

func (run Run) reproduceSection(s *section, r *study.Result) {
	if run.Reproduce != "" {
		s.say("To recompute every figure from the same inputs and settings, run: %s", run.Reproduce)
	}
	s.say("Another party needs no database: \"estimate report --bundle FILE\" packs the inputs and settings, and \"estimate reproduce FILE\" checks them. This run's fingerprint is %s.", run.Fingerprint)
	settings := newTable("Settings", "Group", "Values")
	for _, group := range r.Settings.Describe() {
		settings.add(text(group.Name), text(group.Values))
	}
	s.show(settings, inputTable(r.Inputs))
}
