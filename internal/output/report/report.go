package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/warning"
)

// chapter declares a section of the report.
type chapter struct {
	id, title, sheet string
	from             []study.Section // whose absence it explains
	fill             func(*section, *study.Result)
}

func chapters(run Run) []chapter {
	from := func(sections ...study.Section) []study.Section { return sections }
	return []chapter{
		{
			id:    "evidence",
			title: "The evidence on γ",
			sheet: "Evidence",
			from:  from(study.Gamma),
			fill:  run.evidenceSection,
		},
		{
			id:    "valuation",
			title: "What γ is worth",
			sheet: "Valuation",
			from:  from(study.Valuation),
			fill:  valuationSection,
		},
		{
			id:    "dropoff",
			title: "The drop-off study",
			sheet: "Drop-off",
			from:  from(study.Sample, study.Fit),
			fill:  dropoffSection,
		},
		{id: "windows", title: "The window", sheet: "Windows", from: from(study.Windows), fill: windowSection},
		{
			id:    "specifications",
			title: "Other specifications",
			sheet: "Specifications",
			from:  from(study.Grid),
			fill:  gridSection,
		},
		{
			id:    "stability",
			title: "How far to trust θ",
			sheet: "Stability",
			from:  from(study.Periods, study.Influence, study.Placebo),
			fill:  stabilitySection,
		},
		{id: "futures", title: "Futures", sheet: "Futures", from: from(study.Futures), fill: futuresSection},
		{
			id:    "utilisation",
			title: "Distribution and utilisation",
			sheet: "Tax",
			from:  from(study.Tax, study.Ownership, study.Accounts),
			fill:  utilisationSection,
		},
		{id: "checks", title: "Data checks", sheet: "Checks", from: from(study.Checks), fill: checkSection},
		{id: "changes", title: "Since the previous run", sheet: "Changes", fill: run.changeSection},
		{id: "reproduce", title: "Settings, inputs and reproduction", sheet: "Settings", fill: run.reproduceSection},
		{id: "method", title: "Method", fill: methodSection},
	}
}

// Whole is the report of a study: as much as its evidence supports.
func Whole(r *study.Result, run Run) *document.Document {
	d := &document.Document{
		Title:    "The value of imputation credits: " + run.Study,
		Subject:  "The value of Australian imputation credits, γ",
		Identity: run.identity(),
		Answer:   answer(r),
		Summary:  summaryTable(r.Summary),
		Cautions: warning.Sentences(cautions(r), warning.Warning.ForReader),
	}
	d.Headline, d.Emphasis, d.Qualifier = headline(r)
	if r.Gamma != nil {
		all := viewOf(r.Gamma, "")
		lead := fmt.Sprintf("The study's range is %s (%s). ", span(all.Range), all.withIntervals())
		d.Figure = answerChart(r.Gamma)
		d.Calculations = calculations(r.Valuations, lead, r.Simulation)
	}
	if r.Simulated {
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
	for _, c := range chapters(run) {
		if c.id == "changes" && run.Standing != "" {
			continue
		}
		s := &section{ID: c.id, Title: c.title, Sheet: c.sheet, Gap: whyForReader(r, c.from...)}
		c.fill(s, r)
		s.PutToReaders()
		d.Sections = append(d.Sections, s)
	}
	return d
}

// nationalFigures names the evidence that is not from the market.
func nationalFigures(u study.Utilisation) string {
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
	return cmp.Or(listed(kinds), "other")
}

func (run Run) identity() string {
	parts := []string{"Study “" + run.Study + "”"}
	if run.ID != 0 {
		parts = append(parts, fmt.Sprintf("run %d of dataset “%s”", run.ID, run.Dataset))
	}
	parts = append(parts, run.CreatedAt.UTC().Format("2 January 2006, 15:04 UTC"), "Gamma "+run.Version)
	return strings.Join(parts, " · ")
}

func whyForReader(r *study.Result, sections ...study.Section) string {
	return warning.Paragraph(r.Gaps(sections...), warning.Warning.ForReader)
}

// listing files a table of data on a sheet of its own.
func listing(sheet string, t *table) *table {
	t.Sheet = sheet
	t.Listing = true
	return t
}

// lacking stands where a listing cannot be had, and says why.
func lacking(sheet, why string) *table {
	return &table{Title: "Not available", Sheet: sheet, Notes: []string{why}}
}

func valuationSection(s *section, r *study.Result) {
	for _, v := range r.Valuations {
		s.Show(caseTable(v))
		s.Draw(valuationCharts(v, viewOf(r.Gamma, ""))...)
		s.Explore(slider(v))
		worth := worthTables(v)
		if v.Model.Network != nil && isDetermination(v.Model) {
			s.Show(worth...)
		} else {
			s.Fold("What γ is worth: "+v.Name, worth...)
		}
		s.Fold(v.Name+" in full", append(detailTables(v), curveTable(v))...)
	}
}

func dropoffSection(s *section, r *study.Result) {
	if d := r.Dropoff; d != nil {
		s.Say("When a share goes ex-dividend, its price falls by what the market pays for the "+
			"cash and the credit: ΔP = a·D + θ·FC. This sample runs from %s to %s.", r.Sample.From, r.Sample.To)
		s.Show(estimateTable(d), exclusionTable(r))
		s.Draw(append(regionChart(d), scatterChart(r))...)
		s.Show(testTable(d), ratioTable(d))
	}
	if r.Sample == nil {
		s.Attach(lacking("Ledger", whyForReader(r, study.Sample)))
		return
	}
	s.Show(funnelTable(r.Sample))
	s.Explore(document.Explorer{Table: ledgerTable(r)})
	s.Say("The ledger, with every dividend and the reason for any that is out, is events.csv, and is in the workbook.")
	s.Attach(listing("Ledger", document.TableOf("ledger", "Ledger", study.LedgerFrame(&r.Ledger, r.Simulation))))
}

func gridSection(s *section, r *study.Result) {
	if r.Grid == nil {
		s.Attach(lacking("Grid", whyForReader(r, study.Grid)))
		return
	}
	s.Say("%s", spreadSentence(r.Grid))
	s.Draw(specificationCurve(r)...)
	s.Show(modelTable(r), effectTable(r.Grid))
	s.Fold("Every specification", gridTable(r.Grid))
	rows := gridRows(r.Grid)
	if r.Simulated {
		rows.Columns = append(rows.Columns, "Simulated")
		for i := range rows.Rows {
			rows.Rows[i] = append(rows.Rows[i], text(r.Simulation))
		}
	}
	s.Attach(listing("Grid", rows))
}

func stabilitySection(s *section, r *study.Result) {
	var figures []figure
	if r.Dropoff != nil {
		figures = yearChart(r.Dropoff)
	}
	if r.Influence != nil {
		figures = append(figures, removalChart(r.Influence))
	}
	s.Draw(append(figures, placeboChart(r)...)...)
	if r.Dropoff != nil {
		s.Show(periodTable(r.Dropoff))
	}
	if r.Influence != nil {
		events, pairs, firms := influenceTables(r.Influence)
		s.Show(events.First(10, "results.json has them all"), firms.First(5, "results.json has them all"))
		s.Fold("Both removal paths in full", events, pairs)
	}
	if r.Placebo != nil {
		main := placeboTable(mainPlacebos(r), r.Settings)
		if len(main.Rows) > 0 { // the other choices are the same in every row
			main.Note("With %s.", otherChoices(mainPlacebos(r)[0].Spec))
			main.Columns = slices.Delete(main.Columns, 2, len(specColumns))
			for i := range main.Rows {
				main.Rows[i] = slices.Delete(main.Rows[i], 2, len(specColumns))
			}
			s.Show(main)
		}
		s.Fold("The placebo in full", placeboTable(r.Placebo, r.Settings))
	}
}

func utilisationSection(s *section, r *study.Result) {
	u := r.Utilisation
	if u.Tax != nil {
		s.Show(taxTable(u.Tax.Rates))
		s.Draw(taxCharts(u.Tax)...)
		s.Fold("Tax statistics by year and investor class", annualTable(u.Tax), classTable(u.Tax), revisionTable(u.Tax))
	}
	if u.Ownership != nil {
		s.Show(ownershipTable(u.Ownership))
		s.Draw(ownershipChart(u.Ownership)...)
		s.Attach(listing("Ownership", quarterTable(u.Ownership)))
	}
	if u.Accounts != nil {
		s.Show(accountTable(u.Accounts))
	}
	if u.Investors != nil {
		s.Show(investorTable(u.Investors))
	}
}

func (run Run) changeSection(s *section, _ *study.Result) {
	if run.Changes == nil {
		s.Say("No earlier run of this study is on record.")
		return
	}
	s.Say("Since run %d: %s", run.Previous, changeSentence(*run.Changes))
	moves, settings, batches, events := diffTables(*run.Changes)
	for _, row := range slices.Concat(settings.Rows, events.Rows) {
		row[0].Text = strings.NewReplacer("_", " ", ".", " ").Replace(row[0].Text)
		row[1].Text = study.Readable(row[1].Text)
		row[2].Text = study.Readable(row[2].Text)
	}
	rest := fmt.Sprintf("\"estimate diff %d %d\" gives them all", run.Previous, run.ID)
	if len(settings.Rows)+len(batches.Rows)+len(events.Rows) > 0 {
		s.Show(moves, settings.First(20, rest), batches.First(20, rest), events.First(10, rest))
	}
}

func methodSection(s *section, _ *study.Result) {
	s.Say("γ = F × θ, plus (1 − F) × the value of a retained credit where the " +
		"study gives one (Monkhouse 1993). Nothing is clipped to 0 to 1, and " +
		"no point estimate is made unless the study gives weights.")
	s.Say("Drop-off. ΔP is the cum price less the ex price, the latter divided by 1 plus " +
		"a benchmark's return: that of the price index, the accumulation index, or " +
		"peers, which are the other firms that did not go ex, weighted by size. D is " +
		"the cash dividend, and FC = D × franked share × t/(1 − t). " +
		"Models 1 to 4 divide every term by D, the cum price, D·σ, or the cum price × σ, " +
		"where σ is the volatility of daily excess returns over the year before. " +
		"They are after Australian regulatory practice as it is commonly " +
		"described. Huber, MM and LAD limit the pull of outliers. " +
		"θ/a states θ relative to the value of cash (Handley 2008, §2.4). Prices around " +
		"ex-dates may reflect short-term traders rather than the market as a whole.")
	s.Say("Futures. The gap between a share's price, carried to expiry at the " +
		"bank bill rate, and its future's is regressed on the dividends and " +
		"credits due by then, all as shares of the price.")
	s.Say("Tax statistics. With net company tax T, the balance measure of credits " +
		"distributed is T less the rise in franking account balances. " +
		"The dividend measure is the credits on franked dividends, less those that companies received. A " +
		"redemption rate is credits redeemed over credits distributed, on the same measure.")
	s.Say("Ownership. The simple share is 1 less the rest of the world's share. The refined share " +
		"sets households, pension funds and life insurers against the rest of the world. " +
		"Both assume that residents can use every credit, and foreigners none.")
	s.Say("Valuation. Each WACC is paired with its own cash flow, after Officer (1994) and " +
		"Hathaway (2004). A regulated tax allowance is (1 − γ) × tax, where that tax includes " +
		"the tax on the allowance. A determination is after the Australian Energy Regulator's " +
		"post-tax revenue model; it has not been compared with that model's workbook.")
}

func (run Run) reproduceSection(s *section, r *study.Result) {
	if run.ID == 0 {
		s.Say("%s", cmp.Or(run.Standing, notRecorded))
	}
	if run.Reproduce != "" {
		s.Say("To recompute every figure from the same inputs and settings, run: %s", run.Reproduce)
	}
	s.Say("Another party needs no database: \"estimate report --bundle FILE\" packs the inputs and "+
		"settings, and \"estimate reproduce FILE\" checks them. This run's fingerprint is %s.", run.Fingerprint)
	settings := newTable("settings", "Settings", "Group", "Values")
	for _, group := range r.Settings.Describe() {
		settings.Add(text(group.Name), text(group.Values))
	}
	inputs := inputTable(r.Inputs)
	inputs.Sheet = "Inputs"
	s.Show(inputs)
	s.Fold("Every setting", settings)
}
