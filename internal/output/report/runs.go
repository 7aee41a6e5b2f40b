package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/evidence"
	doc "example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report/prices"
	"example.com/gamma/internal/output/report/words"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
)

// Run is run.json: what is true of one run of a study, and not of its result.
type Run struct {
	ID          int       `json:"id"` // zero where there was no database to record it in
	Dataset     string    `json:"dataset"`
	Study       string    `json:"study"`
	Version     string    `json:"version"`
	CreatedAt   time.Time `json:"created_at"`
	Fingerprint string    `json:"fingerprint"` // of the version, settings and data
	Reproduce   string    `json:"reproduce,omitempty"`
	// Origin says where a report came from, if not from a recorded run: a bundle, or a recomputation.
	Origin string `json:"-"`

	Files []string `json:"files,omitempty"` // that it wrote beside run.json

	Previous int          `json:"previous_run,omitempty"`
	Changes  *bridge.Diff `json:"changes,omitempty"` // since then
}

// ListedRun is a run with its headline figures.
type ListedRun struct {
	Run
	study.Summary
}

// Runs lists runs.
func Runs(runs []ListedRun, dataset string) Output {
	t := doc.Tabulate("runs", "Runs of dataset "+dataset, runs, func(row doc.Row, r ListedRun) {
		ends := cmp.Or(r.Gamma, &gamma.Range{Low: math.NaN(), High: math.NaN()})
		row.Put("ID", doc.Identifier.Of(float64(r.ID)))
		row.Put("Time", timeCell(r.CreatedAt))
		row.Put("Study", doc.Text(r.Study))
		row.Put("Version", doc.Text(r.Version))
		row.Put("Simulated", doc.YesNo(r.Simulated))
		row.Put("Events", doc.Whole(r.Events))
		row.Put("θ", prices.ValueCell(r.Theta))
		row.Put("γ low", doc.Ratio.Of(ends.Low))
		row.Put("γ high", doc.Ratio.Of(ends.High))
		row.Put("Outer low", doc.Ratio.Maybe(ends.OuterLow))
		row.Put("Outer high", doc.Ratio.Maybe(ends.OuterHigh))
	})
	if len(runs) == 0 {
		t.Note("None. \"estimate report\" records one.")
		return newOutput([]ListedRun{}, "", t)
	}
	t.Note("γ low and γ high cover every line of evidence. The outer range also covers each line's interval.")
	o := newOutput(runs, "", t)
	o.say(latestRunSentence(runs[0]))
	return o
}

// latestRunSentence gives the run's decision, or else its main range, or else its θ.
func latestRunSentence(r ListedRun) string {
	latest := fmt.Sprintf("The latest is run %d, of the study “%s”.", r.ID, r.Study)
	switch main := r.Main.Overall; {
	case r.GammaDecision != nil:
		return fmt.Sprintf("%s Its decision is a γ of %s.", latest, doc.Ratio.Format(*r.GammaDecision))
	case main != nil:
		return fmt.Sprintf("%s Its main evidence gives a γ of %s to %s.", latest, doc.Ratio.Format(main.Low), doc.Ratio.Format(main.High))
	case r.Theta != nil:
		return fmt.Sprintf("%s Its θ is %s.", latest, doc.Ratio.Format(r.Theta.Value))
	}
	return latest
}

var figureNames = strings.NewReplacer("theta_over_a", "θ/a", "theta", "θ", "gamma", "γ", "_", " ")

func moveName(m bridge.Move) string {
	switch {
	case m.Figure == "gamma_dropoff":
		return "the drop-off line's γ"
	case m.Figure == "value_dropoff":
		return m.Model + " at the drop-off line's γ"
	case strings.HasPrefix(m.Figure, "gamma_main_"):
		return "γ " + strings.TrimPrefix(m.Figure, "gamma_main_") + ", main range"
	case m.Model != "":
		return m.Model + " at the " + strings.TrimPrefix(m.Figure, "value_") + " γ"
	case m.Line != "":
		return "γ of " + m.Line
	}
	return figureNames.Replace(m.Figure)
}

func moveStyle(m bridge.Move) doc.Style {
	switch {
	case m.Model != "":
		return doc.Dollars
	case m.Figure == "events":
		return doc.Count
	}
	return doc.Ratio
}

func changeTable(name, title, key string, changes []compare.Change) *doc.Table {
	t := doc.NewTable(name, title, key, "From", "To")
	for _, c := range changes {
		t.Add(doc.Text(c.Key), doc.Text(orAbsent(c.From)), doc.Text(orAbsent(c.To)))
	}
	return t
}

func orAbsent(value string) string {
	if value == "" {
		return "(absent)"
	}
	return value
}

func moveTable(name, title string, all []bridge.Move) *doc.Table {
	t := doc.NewTable(name, title, "Figure", "From", "To", "Change")
	for _, m := range all {
		shown := moveStyle(m)
		t.Add(doc.Text(moveName(m)), shown.Maybe(m.From), shown.Maybe(m.To), shown.Maybe(m.Change))
	}
	return t
}

// decisionMoves returns the F, θ and γ of the decisions, where both runs have one.
func decisionMoves(g *dispute.Gap) []bridge.Move {
	if !bothDecide(g) {
		return nil
	}
	moves := []bridge.Move{
		{Figure: "the decision's F", From: g.From.Distribution, To: g.To.Distribution},
		{Figure: "the decision's θ", From: g.From.Theta, To: g.To.Theta},
		{Figure: "the decision's γ", From: &g.From.Gamma, To: &g.To.Gamma},
	}
	for i, m := range moves {
		if m.From != nil && m.To != nil {
			moves[i].Change = new(*m.To - *m.From)
		}
	}
	return moves
}

func diffTables(d bridge.Diff) (moves, settings, batches, events *doc.Table) {
	isStill := func(m bridge.Move) bool { return !m.Moved() }
	moves = moveTable("moved", "Figures that moved", slices.DeleteFunc(append(decisionMoves(d.Decision), d.Moves...), isStill))
	if len(d.Sections) > 0 {
		parts := strings.Join(d.Sections, ", ")
		moves.NoteForEach("Figures differ in these parts of results.json: "+parts+".",
			"Figures differ in these parts of the study: "+words.For(parts)+".")
	}
	batches = doc.NewTable("batches", "Input files that differ", "Change", "Batch", "Kind", "File", "SHA-256")
	addBatches := func(change string, list []evidence.Batch) {
		for _, b := range list {
			batches.Add(doc.Text(change), batchID(b), words.Term(b.Kind), doc.Text(b.Name), doc.Text(b.SHA256))
		}
	}
	addBatches("added", d.Added)
	addBatches("removed", d.Removed)
	settings = changeTable("settings", "Settings that differ", "Setting", d.Settings)
	events = changeTable("events", "Events that differ", "Event", d.Events)
	return moves, settings, batches, events
}

// changeSentence says which headline figures moved, and what differs behind them.
func changeSentence(d bridge.Diff) string {
	moved := movedClauses(d)
	if clause := gapClause(d.Decision); clause != "" {
		moved = slices.Insert(moved, 0, clause)
	}
	if moved == nil {
		moved = []string{"θ and the γ range did not move"}
	}
	return strings.Join(moved, "; ") + ". " + differencesSentence(d)
}

func movedClauses(d bridge.Diff) (clauses []string) {
	if theta := moveOf(d, "theta"); theta.Moved() {
		clauses = append(clauses, moveClause(theta))
	}
	if clause := rangeClause(d); clause != "" {
		clauses = append(clauses, clause)
	}
	var models []string
	for _, m := range d.Moves {
		if m.Moved() && m.Model != "" {
			models = append(models, "“"+m.Model+"”")
		}
	}
	if models != nil {
		slices.Sort(models)
		clauses = append(clauses, "the dollars differ for "+words.Listed(slices.Compact(models)))
	}
	return clauses
}

// moveOf returns a headline figure. It is empty if the diff lacks it.
func moveOf(d bridge.Diff, figure string) bridge.Move {
	if i := slices.IndexFunc(d.Moves, func(m bridge.Move) bool { return m.Figure == figure }); i >= 0 {
		return d.Moves[i]
	}
	return bridge.Move{}
}

// rangeClause says how the main range moved, since that is the range in a report's headline. It falls back on
// the range of all the lines, and is "" if neither moved.
func rangeClause(d bridge.Diff) string {
	name := "the main range of γ"
	low := moveOf(d, "gamma_main_low")
	high := moveOf(d, "gamma_main_high")
	if !low.Moved() && !high.Moved() {
		name = "the range of γ over all lines of evidence"
		low = moveOf(d, "gamma_low")
		high = moveOf(d, "gamma_high")
	}
	ends := func(low, high *float64) string { return doc.Ratio.Format(*low) + " to " + doc.Ratio.Format(*high) }
	hadRange := low.From != nil && high.From != nil
	hasRange := low.To != nil && high.To != nil
	switch {
	case !low.Moved() && !high.Moved():
		return ""
	case hadRange && hasRange:
		return fmt.Sprintf("%s was %s, and is now %s", name, ends(low.From, high.From), ends(low.To, high.To))
	case hasRange:
		return "there is now a range of γ, of " + ends(low.To, high.To)
	}
	return "there is no longer a range of γ"
}

func moveClause(m bridge.Move) string {
	switch {
	case m.To == nil:
		return fmt.Sprintf("%s was %s and is no longer available", moveName(m), doc.Ratio.Format(*m.From))
	case m.From == nil:
		return fmt.Sprintf("%s is now available, at %s", moveName(m), doc.Ratio.Format(*m.To))
	}
	return fmt.Sprintf("%s went from %s to %s", moveName(m), doc.Ratio.Format(*m.From), doc.Ratio.Format(*m.To))
}

// differencesSentence counts the settings, files and dividends that differ, leaving out any of which none do.
func differencesSentence(d bridge.Diff) string {
	events := map[string]bool{}
	for _, c := range d.Events {
		events[c.Key[:strings.LastIndex(c.Key, " ")]] = true
	}
	var counts []string
	count := func(n int, noun string) {
		if n > 0 {
			counts = append(counts, words.Counted(n, noun))
		}
	}
	count(len(d.Settings), "setting")
	count(len(d.Added)+len(d.Removed), "input file")
	count(len(events), "dividend")
	if counts == nil {
		return "The settings, input files and dividends are the same."
	}
	return "The runs differ in " + words.Listed(counts) + "."
}

// Diff says how two runs differ.
func Diff(d bridge.Diff, from, to string) Output {
	moves, settings, batches, events := diffTables(d)
	simulation := ""
	if d.Simulated {
		simulation = evidence.Simulated
	}
	var descriptive []string
	for _, c := range d.Settings {
		if records.IsDescriptive(c.Key) {
			descriptive = append(descriptive, c.Key)
		}
	}
	if descriptive != nil {
		settings.Note("These move none of the figures compared: %s.", strings.Join(descriptive, ", "))
	}
	causes := causesTable(d.Decision, from, to, "The recorded figures do not say how much of the change in the evidence "+
		`is from the settings, and how much from the data or the release. "estimate bridge" can separate them.`)
	o := newOutput(d, simulation)
	o.show(causes, moves, coverageTable(d.Coverage), settings, batches, events.First(40, otherFormats))
	headlines := moveTable("moves", "Every headline figure", d.Moves)
	o.Document.Sections[0].Attach(headlines, gapData(d.Decision, from, to))
	rows := doc.NewTable("main", "", "Kind", "Key", "From", "To")
	rows.Rows = slices.Concat(
		headlines.Labelled("figure", 3),
		settings.Labelled("setting", 3),
		events.Labelled("event", 3),
	)
	for _, row := range batches.Rows {
		rows.Add(doc.Text("batch"), row[3], row[0], row[4])
	}
	rows.Rows = append(rows.Rows, gapRows(d.Decision)...)
	o.say(decisionSentences(d.Decision, from, to)...)
	if bothDecide(d.Decision) {
		o.say(coverageSentences(d.Coverage)...)
		o.say(differencesSentence(d))
		o = o.withMainTables("causes", "settings")
	} else {
		o.say(fmt.Sprintf("From %s to %s: %s", from, to, changeSentence(d)))
		o.say(coverageSentences(d.Coverage)...)
		o = o.withMainTables("moved", "settings", "batches", "events")
	}
	o.Rows = rows.Frame(simulation)
	return o
}

func (run Run) changeSection(s *doc.Section) {
	if run.Changes == nil {
		return
	}
	s.Say("Since run %d: %s", run.Previous,
		strings.Join(append([]string{changeSentence(*run.Changes)}, coverageSentences(run.Changes.Coverage)...), " "))
	moves, settings, batches, events := diffTables(*run.Changes)
	for _, row := range slices.Concat(settings.Rows, events.Rows) {
		row[0].Text = strings.NewReplacer("_", " ", ".", " ").Replace(row[0].Text)
		row[1].Text = records.Readable(row[1].Text)
		row[2].Text = records.Readable(row[2].Text)
	}
	batches.Retitle("Batch", "Number")
	if len(settings.Rows)+len(batches.Rows)+len(events.Rows) > 0 {
		s.Show(moves)
		s.Fold("The settings, input files and events that differ",
			settings.First(20, words.InWorkbook), batches.First(20, words.InWorkbook), events.First(10, words.InWorkbook))
	}
}
