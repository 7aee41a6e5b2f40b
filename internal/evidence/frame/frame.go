// Package frame shows a slice of structs as named columns, so that one piece of code can move any
// kind of record to and from Postgres, Parquet and CSV.
package frame

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/market"
)

// Column points at one field of the current row. Exactly one pointer is set. A NaN number is unknown.
type Column struct {
	Name   string
	Text   *string
	Number *float64
	Whole  *int
	Flag   *bool
	Date   *market.Date

	IsCopied bool // the frame's Append copies Text, so the text need not be interned
}

// Frame is a cursor over a slice.
type Frame struct {
	Columns []Column
	Len     func() int
	Seek    func(row int)  // makes that row the current one
	Append  func()         // adds the current row to the slice
	Reserve func(rows int) // makes room for that many more
}

// Of returns a cursor over rows.
func Of[T any](rows *[]T, columns func(current *T) []Column) Frame {
	current := new(T)
	return Frame{
		Columns: columns(current),
		Len:     func() int { return len(*rows) },
		Seek:    func(row int) { *current = (*rows)[row] },
		Append:  func() { *rows = append(*rows, *current) },
		Reserve: func(more int) { *rows = slices.Grow(*rows, more) },
	}
}

// Names returns the names of the columns.
func (f Frame) Names() []string {
	names := make([]string, len(f.Columns))
	for i, c := range f.Columns {
		names[i] = c.Name
	}
	return names
}

// String returns the current value as text, at full precision. An unknown number is "".
func (c Column) String() string {
	switch {
	case c.Text != nil:
		return *c.Text
	case c.Whole != nil:
		return strconv.Itoa(*c.Whole)
	case c.Flag != nil:
		return strconv.FormatBool(*c.Flag)
	case c.Date != nil:
		return c.Date.String()
	case math.IsNaN(*c.Number):
		return ""
	}
	return strconv.FormatFloat(*c.Number, 'f', -1, 64)
}

// Set parses text in the form that String returns.
func (c Column) Set(s string) (err error) {
	switch {
	case c.Text != nil:
		*c.Text = s
	case c.Whole != nil:
		*c.Whole, err = strconv.Atoi(s)
	case c.Flag != nil:
		*c.Flag, err = strconv.ParseBool(s)
	case c.Date != nil:
		err = c.Date.UnmarshalText([]byte(s))
	case s == "":
		*c.Number = math.NaN()
	default:
		*c.Number, err = strconv.ParseFloat(s, 64)
	}
	return err
}

// Strings returns the current row as text.
func (f Frame) Strings() []string {
	cells := make([]string, len(f.Columns))
	for i, c := range f.Columns {
		cells[i] = c.String()
	}
	return cells
}

// MarshalJSON writes the rows as a list of objects. An unknown number is null.
func (f Frame) MarshalJSON() ([]byte, error) {
	rows := make([]string, f.Len())
	for row := range rows {
		f.Seek(row)
		members := make([]string, len(f.Columns))
		for i, c := range f.Columns {
			value := []byte(cmp.Or(c.String(), "null"))
			if c.Text != nil || c.Date != nil {
				value, _ = json.Marshal(c.String()) // encoding a string cannot fail
			}
			members[i] = fmt.Sprintf("%q:%s", c.Name, value)
		}
		rows[row] = "{" + strings.Join(members, ",") + "}"
	}
	return []byte("[" + strings.Join(rows, ",") + "]"), nil
}

// CopyFrom copies the current value from another column of the same type.
func (c Column) CopyFrom(from Column) {
	switch {
	case c.Text != nil:
		*c.Text = *from.Text
	case c.Whole != nil:
		*c.Whole = *from.Whole
	case c.Flag != nil:
		*c.Flag = *from.Flag
	case c.Date != nil:
		*c.Date = *from.Date
	default:
		*c.Number = *from.Number
	}
}

// Targets returns the named columns, which the caller is about to fill. Any other column, such as one added after the
// file was written, is set to unknown.
func (f Frame) Targets(names []string) ([]Column, error) {
	var targets []Column
	for _, name := range names {
		i := slices.Index(f.Names(), name)
		if i < 0 {
			return nil, fmt.Errorf("it has the column %.60q, which is not among %v", name, f.Names())
		}
		targets = append(targets, f.Columns[i])
	}
	for _, c := range f.Columns {
		if c.Number != nil {
			*c.Number = math.NaN()
		}
	}
	return targets, nil
}

// StringPool interns strings, so that a million rows share one copy of each of a thousand codes.
type StringPool map[string]string

// Fill sets a column from a cell. The frame keeps no reference to the cell's memory.
func (t StringPool) Fill(c Column, cell string) error {
	if c.Text == nil {
		if err := c.Set(cell); err != nil {
			return fmt.Errorf("column %q has %.60q, which cannot be read", c.Name, cell)
		}
		return nil
	}
	if c.IsCopied {
		*c.Text = cell
		return nil
	}
	text, isKnown := t[cell]
	if !isKnown {
		text = strings.Clone(cell)
		t[text] = text
	}
	*c.Text = text
	return nil
}

// Filler returns a function that appends one row of cells, whose columns have those names. See [Frame.Targets].
func (f Frame) Filler(names []string) (func(cells []string) error, error) {
	targets, err := f.Targets(names)
	if err != nil {
		return nil, err
	}
	texts := StringPool{}
	return func(cells []string) error {
		for i, c := range targets {
			cell := ""
			if i < len(cells) {
				cell = cells[i]
			}
			if err := texts.Fill(c, cell); err != nil {
				return err
			}
		}
		f.Append()
		return nil
	}, nil
}

// Record is a frame of one row.
type Record Frame

// MarshalJSON writes the row as an object.
func (r Record) MarshalJSON() ([]byte, error) {
	list, err := Frame(r).MarshalJSON()
	return bytes.Trim(list, "[]"), err
}
