package compare

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Ledgers is two copies of events.csv. The order of their rows and columns does not count.
type Ledgers struct {
	FromColumns, ToColumns []string

	from *csv.Reader // is read a row at a time, since another party's may be of any size
	to   [][]string
}

// Event is one dividend's row in each ledger, by column. It is nil in a ledger that lacks it.
type Event struct {
	Name     string // as "CBA 2012-08-20"
	From, To map[string]string
}

// Change returns the event's cells in a column, under a key such as "CBA 2012-08-20 dividend".
func (e Event) Change(column string) Change {
	return Change{Key: e.Name + " " + column, From: strings.TrimSpace(e.From[column]), To: strings.TrimSpace(e.To[column])}
}

// OpenLedgers reads the headers. An empty file is a ledger with no columns.
func OpenLedgers(from, to []byte) (*Ledgers, error) {
	l := &Ledgers{from: csv.NewReader(bytes.NewReader(from))}
	var err error
	l.FromColumns, err = l.from.Read()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("the first ledger cannot be read: %w", err)
	}
	rows, err := csv.NewReader(bytes.NewReader(to)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("the second ledger cannot be read: %w", err)
	}
	if len(rows) > 0 {
		l.ToColumns = rows[0]
		l.to = rows[1:]
	}
	return l, nil
}

// Walk visits every event of either ledger, matched by code and ex-date. It can be called once.
func (l *Ledgers) Walk(visit func(Event)) error {
	unmatched := map[string][][]string{}
	for _, row := range l.to {
		name := eventName(l.ToColumns, row)
		unmatched[name] = append(unmatched[name], row)
	}
	for {
		row, err := l.from.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		event := Event{Name: eventName(l.FromColumns, row), From: byColumn(l.FromColumns, row)}
		if rows := unmatched[event.Name]; len(rows) > 0 {
			event.To = byColumn(l.ToColumns, rows[0])
			unmatched[event.Name] = rows[1:]
		}
		visit(event)
	}
	for _, row := range l.to {
		name := eventName(l.ToColumns, row)
		for _, extra := range unmatched[name] {
			visit(Event{Name: name, To: byColumn(l.ToColumns, extra)})
		}
		delete(unmatched, name)
	}
	return nil
}

func eventName(columns, row []string) string {
	cell := func(column string) string {
		if i := slices.Index(columns, column); i >= 0 {
			return row[i]
		}
		return ""
	}
	return cell("code") + " " + cell("ex_date")
}

func byColumn(columns, row []string) map[string]string {
	cells := make(map[string]string, len(columns))
	for i, column := range columns {
		cells[column] = row[i]
	}
	return cells
}
