package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/warning"
)

// Report says how a file was read.
type Report struct {
	Format   string              `json:"format"`
	Sheet    string              `json:"sheet,omitempty"`
	Layout   string              `json:"layout"`
	Columns  []Mapping           `json:"columns"`
	Unread   []string            `json:"unread_columns,omitempty"`
	Rows     int                 `json:"rows"` // records given
	Rejected []evidence.Rejected `json:"rejected"`
	warning.List
	// Simulation is the mark in a column named simulated, which only made-up data has.
	Simulation string `json:"simulation,omitempty"`
	Code       string `json:"code,omitempty"` // the code that was given to every row, or chosen from the file

	amounts []amountsRead // of a model's table
}

// Mapping says where a field was found, and how it was read.
type Mapping struct {
	Field   string `json:"field"`
	Column  string `json:"column"`
	Reading string `json:"read_as,omitempty"`
}

func (r *Report) mappingOf(c *column) *Mapping {
	return &r.Columns[slices.IndexFunc(r.Columns, func(m Mapping) bool { return m.Field == c.name })]
}

// describe says how a column was read, where that is known only after its rows.
func (r *Report) describe(c *column, reading string) {
	m := r.mappingOf(c)
	m.Reading = strings.TrimSuffix(reading+", "+m.Reading, ", ")
}

// Brief says in one line which column became which field, in what unit, and which were not read.
func (r Report) Brief() string {
	var parts []string
	for _, m := range r.Columns {
		part := m.Field
		if m.Column != m.Field && m.Column != "" {
			part += fmt.Sprintf(" from %.60q", m.Column)
		}
		if m.Reading != "" && m.Reading != "dates" {
			part += " (" + m.Reading + ")"
		}
		parts = append(parts, part)
	}
	brief := "read " + cmp.Or(strings.Join(parts, ", "), "as "+r.Layout)
	const listed = 12
	if len(r.Unread) > 0 {
		brief += "; not read: " + quoteAll(r.Unread[:min(listed, len(r.Unread))])
	}
	if len(r.Unread) > listed {
		brief += fmt.Sprintf(" and %d more", len(r.Unread)-listed)
	}
	return brief
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

func wholeDollars(v float64) warning.Figure {
	return warning.NumberAs("dollars", v, table.Grouped(int(v)))
}

func quoteAll(names []string) string { return strings.Join(quoteEach(names), ", ") }

func quoteEach(names []string) (quoted []string) {
	for _, name := range names {
		quoted = append(quoted, fmt.Sprintf("%.60q", name))
	}
	return quoted
}

// remarks collects problems with individual rows, so that each kind of problem becomes one warning for the file.
type remarks []tally

// tally counts the rows that one remark applies to.
type tally struct {
	code      warning.Code
	figures   []warning.Figure
	count     int
	firstLine int
	examples  []string
}

// add counts a line towards one warning for the whole file, which names the first few examples that are not "".
func (r *remarks) add(line int, code warning.Code, example string, figures ...warning.Figure) {
	const listed = 8
	i := slices.IndexFunc(*r, func(t tally) bool { return t.code == code && slices.Equal(t.figures, figures) })
	if i < 0 {
		i = len(*r)
		*r = append(*r, tally{code: code, figures: slices.Clone(figures), firstLine: line})
	}
	t := &(*r)[i]
	t.count++
	if example == "" || len(t.examples) > listed {
		return
	}
	example = fmt.Sprintf("%.80s", example)
	switch {
	case slices.Contains(t.examples, example):
	case len(t.examples) == listed:
		t.examples = append(t.examples, "and others")
	default:
		t.examples = append(t.examples, example)
	}
}

func (r remarks) warnings() (all []warning.Warning) {
	for _, t := range r {
		all = append(all, warning.New(t.code, append(warning.Rows(t.count, t.firstLine, t.examples...), t.figures...)...))
	}
	return all
}
