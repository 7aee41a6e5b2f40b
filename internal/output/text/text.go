// Package text renders a document for a terminal.
package text

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/gamma/internal/output/document"
)

// Write writes the document's answer, paragraphs and tables. It leaves out figures and tables of data.
func Write(w io.Writer, d *document.Document) error {
	var blocks []string
	if d.Banner != "" {
		blocks = append(blocks, lines(d.Banner+"."))
	}
	if len(d.Answer) > 0 {
		blocks = append(blocks, lines(d.Answer...))
	}
	for _, s := range d.Sections {
		for _, p := range s.Parts {
			if p.Paragraph != "" {
				blocks = append(blocks, lines(p.Paragraph))
			}
			for _, t := range p.Tables {
				if p.Depth != document.Data {
					blocks = append(blocks, table(t.Brief()))
				}
			}
		}
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

func lines(texts ...string) string {
	var out strings.Builder
	for _, text := range texts {
		out.WriteString(printable(text) + "\n")
	}
	return out.String()
}

// printable keeps a user's text from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func table(t *document.Table) string {
	var rows [][]string
	if len(t.Rows) > 0 {
		rows = append(rows, t.Columns)
	}
	for _, row := range t.Rows {
		shown := make([]string, len(row))
		for i, c := range row {
			shown[i] = c.String()
		}
		rows = append(rows, shown)
	}
	widths := make([]int, len(t.Columns)) // below zero to align on the left
	for i, heading := range t.Columns {
		widths[i] = max(t.Longest(i), utf8.RuneCountInString(heading))
		if !t.Numeric(i) {
			widths[i] = -widths[i]
		}
	}

	out := []string{t.Title}
	for _, row := range rows {
		padded := ""
		for i, cell := range row {
			padded += fmt.Sprintf("  %*s", widths[i], cell)
		}
		out = append(out, strings.TrimRight(padded, " "))
	}
	for _, note := range t.Notes {
		out = append(out, "  "+note)
	}
	return lines(out...)
}
