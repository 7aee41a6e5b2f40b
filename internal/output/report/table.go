// Package report renders results as text, CSV, HTML and a workbook. Every format is made from the
// same tables, so that they cannot disagree.
package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/internal/support/prose"
	"example.com/gamma/market"
)

// style is how a number is shown to people. CSV and Parquet hold it unrounded.
type style int

const (
	ratio style = iota
	percent
	share // a percentage that needs no decimals
	dollars
	billions
	count
	identifier
	exact
	probability
	day
)

var english = message.NewPrinter(language.English)

func (s style) format(v float64) string {
	sign := ""
	text := [...]func() string{
		ratio:       func() string { return fmt.Sprintf("%.3f", math.Abs(v)) },
		percent:     func() string { return fmt.Sprintf("%.3f%%", 100*math.Abs(v)) },
		share:       func() string { return fmt.Sprintf("%.0f%%", 100*math.Abs(v)) },
		dollars:     func() string { return english.Sprintf("$%.*f", decimalsFor(v), math.Abs(v)) },
		billions:    func() string { return english.Sprintf("$%.1fbn", math.Abs(v)/1e9) },
		count:       func() string { return english.Sprintf("%.0f", math.Abs(v)) },
		identifier:  func() string { return fmt.Sprintf("%.0f", v) },
		exact:       func() string { return fmt.Sprintf("%.5g", math.Abs(v)) },
		probability: func() string { return strings.Replace(fmt.Sprintf("%.3f", v), "0.000", "<0.001", 1) },
		day:         func() string { return market.Date(v).String() },
	}[s]()
	if v < 0 && strings.ContainsAny(text, "123456789") {
		sign = "-"
	}
	return sign + text
}

func decimalsFor(dollars float64) int {
	if math.Abs(dollars) < 1000 && dollars != 0 {
		return 3
	}
	return 0
}

// cell is text, or a number that may be absent.
type cell struct {
	text   string
	value  *float64
	style  style
	number bool
	marks  string // of footnotes
}

func text[T ~string](s T) cell { return cell{text: string(s)} }

func (s style) of(v float64) cell { return s.maybe(&v) }

func (s style) maybe(v *float64) cell {
	if v != nil && math.IsNaN(*v) {
		v = nil
	}
	return cell{value: v, style: s, number: true}
}

func whole(n int) cell { return count.of(float64(n)) }

func yesNo(b bool) cell { return cell{text: map[bool]string{true: "yes", false: "no"}[b]} }

// String is the cell as people see it.
func (c cell) String() string {
	shown := c.text
	if c.value != nil {
		shown = c.style.format(*c.value)
	} else if c.number {
		shown = "–"
	}
	return strings.TrimSpace(shown + " " + c.marks)
}

// Table is a titled table with footnotes.
type Table struct {
	Title   string
	Columns []string
	Notes   []string
	rows    [][]cell
	cited   []string // the warnings that have a footnote number
}

func newTable(title string, columns ...string) *Table { return &Table{Title: title, Columns: columns} }

func (t *Table) add(cells ...cell) { t.rows = append(t.rows, cells) }

func (t *Table) note(format string, args ...any) *Table {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
	return t
}

func (t *Table) warn(warnings ...string) *Table {
	for _, w := range warnings {
		t.note("Warning: %s.", strings.TrimSuffix(w, "."))
	}
	return t
}

// cite gives a cell a footnote for each warning.
func (t *Table) cite(c cell, warnings ...string) cell {
	for _, w := range warnings {
		if w == "" {
			continue
		}
		if !slices.Contains(t.cited, w) {
			t.cited = append(t.cited, w)
			t.note("[%d] %s", len(t.cited), prose.Sentence(w))
		}
		c.marks += fmt.Sprintf("[%d]", slices.Index(t.cited, w)+1)
	}
	return c
}

// first returns the table cut to n rows, with a note of where the rest are.
func (t *Table) first(n int, rest string) *Table {
	if len(t.rows) <= n {
		return t
	}
	cut := Table{Title: t.Title, Columns: t.Columns, Notes: slices.Clone(t.Notes), rows: t.rows[:n]}
	return cut.note("These are the first %d of %s rows; %s.", n, count.format(float64(len(t.rows))), rest)
}

func (t *Table) numeric(column int) bool {
	return len(t.rows) > 0 && !slices.ContainsFunc(t.rows, func(row []cell) bool { return !row[column].number })
}

var (
	keyNames   = strings.NewReplacer("θ/a", "theta_over_a", "θ", "theta", "γ", "gamma", "95% ", "", "SHA-256", "sha256")
	keyBetween = regexp.MustCompile(`[^a-z\d]+`)
)

// Frame gives the table's unrounded values, under names made from its headings.
func (t *Table) Frame(simulation string) frame.Frame {
	f := frame.Frame{Len: func() int { return len(t.rows) }}
	for i, heading := range t.Columns {
		c := frame.Column{Name: strings.Trim(keyBetween.ReplaceAllString(strings.ToLower(keyNames.Replace(heading)), "_"), "_")}
		if t.numeric(i) {
			c.Number = new(float64)
		} else {
			c.Text = new(string)
		}
		f.Columns = append(f.Columns, c)
	}
	if simulation != "" {
		f.Columns = append(f.Columns, frame.Column{Name: "simulated", Text: &simulation})
	}
	f.Seek = func(row int) {
		for i, c := range t.rows[row] {
			if c.value != nil {
				c.text = strconv.FormatFloat(*c.value, 'f', -1, 64)
			}
			_ = f.Columns[i].Set(c.text) // a number has just been formatted
		}
	}
	return f
}

func tableOf(title string, f frame.Frame) *Table {
	t := newTable(title, f.Names()...)
	for row := range f.Len() {
		f.Seek(row)
		cells := make([]cell, len(f.Columns))
		for i, c := range f.Columns {
			switch {
			case c.Number != nil:
				cells[i] = exact.of(*c.Number)
			case c.Date != nil:
				cells[i] = day.of(float64(*c.Date))
			default:
				cells[i] = text(c.String())
			}
		}
		t.add(cells...)
	}
	return t
}
