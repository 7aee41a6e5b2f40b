package report

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/answer"
	"example.com/gamma/internal/output/report/dataquality"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/tax"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

// provenance ends each command's JSON: with the sample's hash, it says how to get the result again.
type provenance struct {
	Simulated bool            `json:"simulated"`
	Sample    *sample.Summary `json:"sample,omitempty"`
	Version   string          `json:"version"`
	Settings  settings.Study  `json:"settings"`
}

func provenanceOf(r *study.Result) provenance {
	p := provenance{Simulated: r.Simulated, Sample: checkedSample(r), Version: r.Version, Settings: r.Settings}
	p.Settings.Valuation.Models = nil                      // only a report uses them
	p.Settings.Grid.Constants = r.Settings.GridConstants() // a list, as in every release
	return p
}

// checkedSample is the sample, with a warning for each finding of the data checks that affects it.
func checkedSample(r *study.Result) *sample.Summary {
	if r.Sample == nil {
		return nil
	}
	serious, minor := dataquality.Warnings(r)
	s := *r.Sample
	s.Warn(slices.Concat(serious, minor)...)
	return &s
}

// These say where the rest of a long table's rows are.
const (
	otherFormats = "--format csv or json gives them all"
	everyRow     = "--full shows them all"
)

// onSample adds the sample's warnings to an output that was computed from it.
func (o Output) onSample(r *study.Result) Output {
	if s := checkedSample(r); s != nil {
		o.Warnings = slices.Concat(s.WarningDetails, o.Warnings)
		title := fmt.Sprintf("Sample: %s of %s dividends", doc.Whole(s.Kept), doc.Whole(s.Dividends))
		if s.Kept > 0 {
			title += fmt.Sprintf(", from %s to %s", s.From, s.To)
		}
		o.show(doc.NewTable("onsample", title).Warn(s.WarningDetails...))
	}
	return o
}

// Events is the ledger. Text gives its funnel, and the other formats every row.
func Events(r *study.Result) Output {
	ledger := r.LedgerFrame(r.Simulation)
	checked := checkedSample(r)
	funnel := prices.FunnelTable(checked).Note("To list every dividend, add --format csv or --out FILE.")
	o := newOutput(struct {
		Events frame.Frame `json:"events"`
		provenance
	}{
		Events:     r.LedgerFrame(""),
		provenance: provenanceOf(r),
	}, r.Simulation, funnel)
	o.say(sampleOpening(r.Sample))
	o.Rows = ledger
	o.Warnings = checked.WarningDetails
	return o
}

// Dropoff is the main specification.
func Dropoff(r *study.Result) Output {
	d := *r.Dropoff
	d.WarningDetails = slices.Concat(checkedSample(r).WarningDetails, d.WarningDetails)
	d.Warnings = warning.Strings(d.WarningDetails)
	o := newOutput(struct {
		sections.Dropoff
		provenance
	}{Dropoff: d, provenance: provenanceOf(r)}, r.Simulation, prices.FitTables(r)...)
	o.say(dropoffOpening(r.Dropoff))
	o.Warnings = r.Dropoff.WarningDetails
	return o.onSample(r).withMainTables("estimates", "constants", "exclusions")
}

// Grid is every specification.
func Grid(r *study.Result) Output {
	const mostMainCells = 32 // a longer table would scroll the answer off the screen
	cells := prices.GridTable(r.Grid)
	effects := prices.EffectTable(r.Grid)
	o := newOutput(struct {
		*dropoff.Grid
		provenance
	}{Grid: r.Grid, provenance: provenanceOf(r)}, r.Simulation, cells, effects)
	o.Rows = GridRows(r)
	o.say(prices.SpreadSentence(r.Grid))
	if len(cells.Rows) > mostMainCells {
		o = o.withMainTables(effects.Name)
	}
	return o.onSample(r)
}

// Influence is the events and firms that move θ.
func Influence(r *study.Result) Output {
	events, pairs, firms := prices.InfluenceTables(r.Influence)
	o := newOutput(struct {
		*dropoff.InfluenceResult
		provenance
	}{
		InfluenceResult: r.Influence,
		provenance:      provenanceOf(r),
	}, r.Simulation, events.First(10, everyRow), pairs, firms.First(10, everyRow))
	o.say(influenceOpening(r.Influence))
	rows := doc.NewTable("main", "", "Analysis", "Step", "Removed", "θ")
	addPath := func(name string, t *doc.Table) {
		for _, row := range t.Rows {
			rows.Add(doc.Text(name), row[0], row[1], row[4])
		}
	}
	addPath("event", events)
	addPath("pair", pairs)
	for _, row := range firms.Rows {
		rows.Add(doc.Text("firm"), doc.Count.Maybe(nil), row[0], row[2])
	}
	o.Rows = rows.Frame(r.Simulation)
	o.Warnings = r.Influence.WarningDetails
	return o.onSample(r).withMainTables(events.Name, firms.Name)
}

// Placebo is each specification's error on days with no dividend.
func Placebo(r *study.Result) Output {
	t := prices.PlaceboTable(r.Placebo, r.Settings, prices.PutSpec)
	o := newOutput(struct {
		Placebo []dropoff.PlaceboResult `json:"placebo"`
		provenance
	}{Placebo: r.Placebo, provenance: provenanceOf(r)}, r.Simulation, t)
	o.say(placeboOpening(r.Placebo))
	return o.onSample(r)
}

func gapTable(r *study.Result, sections ...plan.Section) *doc.Table {
	t := doc.NewTable("missing", "Not available")
	t.Notes = warning.Sentences(r.Gaps(sections...), warning.Warning.String)
	return t
}

// Utilisation is distribution, redemption, ownership and the investor classes.
func Utilisation(r *study.Result) Output {
	u := r.Utilisation
	tables, warnings := tax.Tables(u)
	for i, t := range tables {
		if t != nil && t.Name == "accounts" {
			const pooledAndTenFirms = 11
			tables[i] = t.First(pooledAndTenFirms, "--table accounts shows them all")
		}
	}
	national := []plan.Section{plan.Tax, plan.Ownership, plan.Accounts}
	gaps := gapTable(r, national...)
	o := newOutput(struct {
		sections.Utilisation
		Missing []study.Gap `json:"missing"`
		provenance
	}{Utilisation: u, Missing: r.Missing, provenance: provenanceOf(r)}, r.Simulation, append(tables, gaps)...)
	o.Rows = tax.Rows(u).Frame(r.Simulation)
	o.Warnings = slices.Concat(warnings, warning.AsSentences(r.Gaps(national...)))
	o.say(utilisationOpening(r)...)
	return o.withMainTables("tax", "ownership", "accounts", "account-exclusions", "investors")
}

// Gamma is the lines of evidence and their ranges.
func Gamma(r *study.Result) Output {
	gaps := gapTable(r, plan.Gamma)
	var warnings []warning.Warning
	if r.Dropoff != nil {
		warnings = r.Dropoff.WarningDetails
	}
	if r.Utilisation.Tax != nil {
		warnings = slices.Concat(warnings, r.Utilisation.Tax.WarningDetails)
	}
	o := newOutput(struct {
		*gamma.Result
		warning.List
		Published []lines.Published `json:"published"`
		Missing   []study.Gap       `json:"missing"`
		provenance
	}{
		Result:     r.Gamma,
		List:       warning.ListOf(warnings...),
		Published:  r.Published,
		Missing:    r.Missing,
		provenance: provenanceOf(r),
	}, r.Simulation)
	var unabridged abridgement
	page := answer.Page(r, time.Now())
	o.say(unabridged.opening(page)...)
	o.show(unabridged.table(page), unabridged.findings(page))
	tables := answer.Tables(r, warnings)
	markCrossChecks(tables, r.Gamma)
	o.show(tables...)
	o.show(crossCheckNotes(r.Gamma), gaps)
	for _, d := range answer.Parties(r) {
		warnings = append(slices.Clip(warnings), warning.SaidOf("as to “"+answer.PartyName(d)+"”", d.WarningDetails...)...)
	}
	o.Rows = answer.LineRows(r.Gamma, warning.Warning.String).Frame(r.Simulation)
	o.Warnings = slices.Concat(warnings, warning.AsSentences(r.Gaps(plan.Gamma)))
	return o.onSample(r).withMainTables("answer", "lines")
}

// markCrossChecks gives each cross-check a footnote in the table "lines", which has a row for each line, in order.
func markCrossChecks(tables []*doc.Table, g *gamma.Result) {
	position := slices.IndexFunc(tables, func(t *doc.Table) bool { return t != nil && t.Name == "lines" })
	if position < 0 {
		return
	}
	t := tables[position]
	for i, line := range g.Lines {
		if line.Role == gamma.CrossCheck {
			t.Rows[i][0] = t.Cite(t.Rows[i][0], "a cross-check, which is not in the main range")
		}
	}
}

// crossCheckNotes says which lines the headline range leaves out, and why.
func crossCheckNotes(g *gamma.Result) *doc.Table {
	t := doc.NewTable("notes", "Why some lines are only cross-checks")
	if g.Evidence == nil {
		return t
	}
	for _, row := range g.Evidence.Rows {
		if row.Role == gamma.CrossCheck {
			t.Note("- %s. %s", row.Name, row.Reason)
		}
	}
	return t
}

// Message is an outcome that needs no table. CSV gives it as one cell.
func Message[T any](value T, simulation string, lines ...string) Output {
	o := newOutput(value, simulation)
	t := doc.NewTable("main", "", "Message")
	t.Add(doc.Text(strings.Join(lines, " ")))
	o.say(lines...)
	o.Rows = t.Frame(simulation)
	return o
}

// Futures is the evidence from futures. CSV gives every trade.
func Futures(r *study.Result) Output {
	f := r.Futures
	o := newOutput(struct {
		*sections.FuturesResult
		Trades frame.Frame `json:"ledger"`
		provenance
	}{FuturesResult: f, Trades: sections.FuturesFrame(&f.Ledger, ""), provenance: provenanceOf(r)}, r.Simulation)
	prices.FuturesSection(o.Document.Sections[0], r, "--table futures-firms gives them all")
	o.Rows = sections.FuturesFrame(&f.Ledger, r.Simulation)
	serious, minor := dataquality.Warnings(r)
	findings := slices.Concat(serious, minor) // each is a finding that reaches the futures
	o.show(doc.NewTable("checks", "Data checks").Warn(findings...))
	o.Warnings = append(prices.FuturesWarnings(f), findings...)
	o.say(prices.FuturesOpening(r))
	return o.withMainTables("futures", "futures-types", "futures-exclusions").hideParagraphs()
}

// Windows is the main specification in each window.
func Windows(r *study.Result) Output {
	o := newOutput(struct {
		Windows []sections.WindowResult `json:"windows"`
		provenance
	}{Windows: r.Windows, provenance: provenanceOf(r)}, r.Simulation)
	prices.WindowSection(o.Document.Sections[0], r)
	o.Rows = prices.WindowRows(r, warning.Warning.String).Frame(r.Simulation)
	o.say(windowsOpening(r.Windows))
	return o.onSample(r).hideParagraphs().page("The window", r.Settings.Spec().String())
}

// Checks is what "ingest check" found.
func Checks(r *study.Result) Output {
	reaching, others := dataquality.Tables(r, 40, otherFormats)
	tables := slices.Concat([]*doc.Table{gapTable(r, plan.Sample)}, dataquality.WithRepeated(r, reaching), []*doc.Table{others})
	if r.Sample == nil && len(r.Checks) > 0 { // no finding's effect can be measured, so they are only counted
		tables = []*doc.Table{gapTable(r, plan.Sample), dataquality.UnweighedTable(r, otherFormats)}
	}
	if len(r.Checks) == 0 { // the opening says so
		reaching.Notes = nil
	}
	o := newOutput(struct {
		Findings  []sample.Finding `json:"findings"`
		Missing   []study.Gap      `json:"missing"`
		Simulated bool             `json:"simulated"`
	}{
		Findings:  r.Checks,
		Missing:   r.Missing,
		Simulated: r.Simulated,
	}, r.Simulation, tables...)
	if !slices.ContainsFunc(r.Inputs, func(b evidence.Batch) bool { return b.Kind == evidence.Dividends }) {
		o.say("No dividends are loaded, so most of the checks cannot run.")
	}
	o.say(checksOpening(r))
	if !slices.Contains(tables, reaching) {
		o.Document.Sections[0].Attach(reaching, others) // for --table
	}
	o.Rows = dataquality.EveryFinding(r).Frame(r.Simulation)
	return o
}

// GridRows is every cell of a grid, for export.
func GridRows(r *study.Result) frame.Frame {
	return prices.GridRows(r.Grid, warning.Warning.String).Frame(r.Simulation)
}

// BatchList is what "ingest batches" prints.
func BatchList(batches []evidence.Batch, dataset string) Output {
	o := Batches(batches, dataset)
	if len(batches) > 0 { // otherwise the table's note is the answer
		o.say(batchListOpening(batches, dataset))
	}
	return o
}

// RejectedRows is what "ingest batches --rejected" prints.
func RejectedRows(b evidence.Batch, rows []evidence.Rejected) Output {
	o := Rejected(b, rows)
	if len(rows) == 0 {
		o.say(fmt.Sprintf("No row of batch %d was rejected.", b.ID))
	} else {
		o.say(fmt.Sprintf("Batch %d was loaded without %s that could not be read.", b.ID, words.Counted(len(rows), "row")))
	}
	return o
}
