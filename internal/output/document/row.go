package document

import "fmt"

// Row is a table's last row, while it is written. Each cell comes with its heading, so that they stay in step.
type Row struct{ table *Table }

// NewRow starts a row. The headings of the first become the table's columns.
func (t *Table) NewRow() Row {
	t.Rows = append(t.Rows, make([]Cell, 0, len(t.Columns)))
	return Row{table: t}
}

// Put adds the next cell. It panics if an earlier row had another heading there.
func (r Row) Put(heading string, c Cell) {
	t := r.table
	last := len(t.Rows) - 1
	if last == 0 {
		t.Columns = append(t.Columns, heading)
	}
	if column := t.Columns[len(t.Rows[last])]; column != heading {
		panic(fmt.Sprintf("table %s: a cell of %q falls under %q", t.Name, heading, column))
	}
	t.Rows[last] = append(t.Rows[last], c)
}

// Cite is [Table.Cite], in the row's table.
func (r Row) Cite(c Cell, notes ...string) Cell { return r.table.Cite(c, notes...) }

// Tabulate returns a table with a row for each item. It has its headings even if there are none, as CSV needs.
func Tabulate[T any](name, title string, items []T, put func(Row, T)) *Table {
	t := NewTable(name, title)
	for _, item := range items {
		put(t.NewRow(), item)
	}
	if len(items) == 0 {
		var blank T
		put(t.NewRow(), blank)
		t.Rows = nil
	}
	return t
}

// Labelled returns the first columns of the table's rows, each after a label, to join those of other tables.
func (t *Table) Labelled(label string, columns int) (rows [][]Cell) {
	for _, row := range t.Rows {
		rows = append(rows, append([]Cell{{Text: label}}, row[:columns]...))
	}
	return rows
}
