package bridge

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/bridge/dispute"
	"example.com/gamma/internal/run/compare"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/sample"
	"example.com/gamma/internal/study/valuation"
)

// Diff is how one run differs from another.
type Diff struct {
	// Decision is nil where neither run has one.
	Decision *dispute.Gap     `json:"decision"`
	Moves    []Move           `json:"moves"`
	Settings []compare.Change `json:"settings"`
	Added    []evidence.Batch `json:"batches_added"`
	Removed  []evidence.Batch `json:"batches_removed"`
	// Events has a key such as "CBA 2012-08-20 status" for each event that came, went or changed status,
	// and one for each changed number of an event that both runs kept.
	Events    []compare.Change `json:"events"`
	Simulated bool             `json:"simulated"`
	// Sections names each part of results.json in which a figure differs, whether or not it is a headline.
	Sections []string `json:"sections"`
	// Coverage names the quarters, years and firms that only one run used.
	Coverage []CoverageChange `json:"coverage"`
}

// Move is a headline figure in each run; nil where that run lacks it.
type Move struct {
	Figure string   `json:"figure"`
	Model  string   `json:"model,omitempty"` // whose value it is
	Line   string   `json:"line,omitempty"`  // whose γ it is
	From   *float64 `json:"from"`
	To     *float64 `json:"to"`
	Change *float64 `json:"change"`
}

// Compare says how run b differs from run a.
func Compare(a, b records.Record) (Diff, error) {
	before, err := parseRun(a)
	if err != nil {
		return Diff{}, err
	}
	after, err := parseRun(b)
	if err != nil {
		return Diff{}, err
	}
	d := Diff{
		Simulated: before.Summary.Simulated || after.Summary.Simulated,
		Added:     without(after.Inputs, before.Inputs),
		Removed:   without(before.Inputs, after.Inputs),
	}
	d.Settings = settingChanges(before.Contents, after.Contents)
	summaryBefore := records.Values(before.Summary)
	summaryAfter := records.Values(after.Summary)
	for _, figure := range []string{"events", "a.value", "theta.value", "theta_over_a.value", "gamma.low", "gamma.high",
		"gamma_market_value.low", "gamma_market_value.high", "gamma_utilisation.low", "gamma_utilisation.high",
		"gamma.outer_low", "gamma.outer_high"} {
		d.Moves = append(d.Moves, Move{
			Figure: strings.ReplaceAll(strings.TrimSuffix(figure, ".value"), ".", "_"),
			From:   number(summaryBefore[figure]),
			To:     number(summaryAfter[figure]),
		})
	}
	d.Moves = append(d.Moves, paired(before.furtherFigures(), after.furtherFigures())...)
	d.Moves = append(d.Moves, paired(before.dropoffFigures(), after.dropoffFigures())...)
	for _, figure := range []string{"main.overall.low", "main.overall.high"} {
		from := number(summaryBefore[figure])
		to := number(summaryAfter[figure])
		if from != nil && to != nil { // a record of an earlier release has no main range
			d.Moves = append(d.Moves, Move{Figure: "gamma_main_" + strings.TrimPrefix(figure, "main.overall."), From: from, To: to})
		}
	}
	for i, m := range d.Moves {
		if m.From != nil && m.To != nil {
			d.Moves[i].Change = new(*m.To - *m.From)
		}
	}
	d.Moves = slices.DeleteFunc(d.Moves, func(m Move) bool { return m.Line != "" && !m.Moved() })
	d.Events, err = ledgerChanges(a.Events, b.Events)
	if err != nil {
		return Diff{}, err
	}
	d.Sections = changedSections(a.Result, b.Result)
	d.Decision = d.decisionGap(before, after)
	d.Coverage, err = coverageChanges(a, b)
	return d, err
}

func parseRun(r records.Record) (c compared, err error) {
	c.Contents, err = r.Parse()
	if err != nil {
		return c, err
	}
	if err := json.Unmarshal(r.Result, &c.figures); err != nil {
		return c, fmt.Errorf("the recorded result cannot be read: %w", err)
	}
	return c, nil
}

// Moved reports whether the runs differ in the figure, or only one of them has it.
func (m Move) Moved() bool {
	if m.From == nil || m.To == nil {
		return m.From != nil || m.To != nil
	}
	return !compare.Close(*m.To, *m.From)
}

// furtherFigures returns what a record has beyond its summary, each as the From of a move: the weighted γ,
// each model's values, and each line's γ.
func (c compared) furtherFigures() (figures []Move) {
	if c.Gamma == nil {
		return nil
	}
	ends := study.EndsOf(c.Gamma, c.Settings.Method)
	if ends.Weighted != nil {
		figures = append(figures, Move{Figure: "gamma_weighted", From: &ends.Weighted.Gamma})
	}
	for _, v := range c.Valuations {
		add := func(figure string, p *valuation.Point) {
			if h := study.HeadlineAt(v, p); h != nil {
				figures = append(figures, Move{Figure: figure, Model: v.Name, From: &h.Value})
			}
		}
		add("value_low", ends.Low)
		add("value_high", ends.High)
		add("value_weighted", ends.Weighted)
	}
	for _, l := range c.Gamma.Lines {
		figures = append(figures, Move{Figure: "gamma_line", Line: l.Name, From: &l.Gamma})
	}
	return figures
}

// paired pairs two records' figures by name. Models that share a name are paired in order.
func paired(moves, later []Move) []Move {
	for _, f := range later {
		i := slices.IndexFunc(moves, func(m Move) bool {
			return m.To == nil && m.Figure == f.Figure && m.Model == f.Model && m.Line == f.Line
		})
		if i < 0 {
			moves = append(moves, Move{Figure: f.Figure, Model: f.Model, Line: f.Line, To: f.From})
		} else {
			moves[i].To = f.From
		}
	}
	return moves
}

// numeric matches the JSON of a number, or of a list of them.
var numeric = regexp.MustCompile(`^\[*-?\d`)

// changedSections names the parts of two results in which a number differs, other than those that a
// Diff gives in full.
func changedSections(a, b []byte) []string {
	var from, to map[string]json.RawMessage
	_ = json.Unmarshal(a, &from) // both have been parsed
	_ = json.Unmarshal(b, &to)
	names := slices.AppendSeq(slices.Collect(maps.Keys(from)), maps.Keys(to))
	slices.Sort(names)
	isFigure := func(c compare.Change) bool { return numeric.MatchString(c.From) || numeric.MatchString(c.To) }
	changed := []string{}
	for _, name := range slices.Compact(names) {
		if name == "settings" || name == "inputs" || bytes.Equal(from[name], to[name]) {
			continue
		}
		if slices.ContainsFunc(compare.Changes(from[name], to[name]), isFigure) {
			changed = append(changed, name)
		}
	}
	return changed
}

// settingChanges lists the settings that differ, and the version if that does.
func settingChanges(from, to records.Contents) []compare.Change {
	ofModels := modelChanges(from.Settings.Valuation.Models, to.Settings.Valuation.Models)
	from.Settings.Valuation.Models = nil
	to.Settings.Valuation.Models = nil
	changes := append(records.SettingChanges(from.Settings, to.Settings), ofModels...)
	if from.Version != to.Version {
		changes = append(changes, compare.Change{Key: "version", From: from.Version, To: to.Version})
	}
	slices.SortStableFunc(changes, byKey)
	return changes
}

func byKey(a, b compare.Change) int { return strings.Compare(a.Key, b.Key) }

// ledgerChanges lists each event that came, went or changed status, and the changed data of those that both runs kept.
func ledgerChanges(before, after []byte) ([]compare.Change, error) {
	changes := []compare.Change{}
	if bytes.Equal(before, after) {
		return changes, nil
	}
	ledgers, err := compare.OpenLedgers(before, after)
	if err != nil {
		return nil, err
	}
	notData := append(sample.FitColumns(), "simulated", "status")
	dataColumns := slices.DeleteFunc(slices.Clone(ledgers.FromColumns), func(column string) bool {
		return slices.Contains(notData, column) || !slices.Contains(ledgers.ToColumns, column)
	})
	err = ledgers.Walk(func(event compare.Event) {
		status := event.Change("status")
		if status.From != status.To {
			changes = append(changes, status)
		}
		if status.From != string(dropoff.StatusKept) || status.To != status.From {
			return
		}
		for _, column := range dataColumns {
			if change := event.Change(column); !change.IsNegligible() {
				changes = append(changes, change)
			}
		}
	})
	if err != nil {
		return nil, fmt.Errorf("the first ledger cannot be read: %w", err)
	}
	slices.SortStableFunc(changes, byKey)
	return changes, nil
}

func number(text string) *float64 {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return &v
	}
	return nil
}

// without returns the batches whose content, as read, is not among others.
func without(batches, others []evidence.Batch) []evidence.Batch {
	return slices.DeleteFunc(append([]evidence.Batch{}, batches...), func(b evidence.Batch) bool {
		return slices.ContainsFunc(others, func(o evidence.Batch) bool {
			return o.Kind == b.Kind && o.SHA256 == b.SHA256 && o.Sheet == b.Sheet && o.Code == b.Code &&
				o.Options == b.Options
		})
	})
}
