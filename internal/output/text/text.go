// Package text renders a document for a terminal, within a given width.
package text

import (
	"strings"

	"example.com/gamma/internal/output/document"
)

// DefaultWidth is the width, in columns, of text that does not go to a terminal.
const DefaultWidth = 100

// Page is the room that text may take.
type Page struct {
	Width int // in columns
	// MostPanels limits the panels into which a wide table is folded. Further columns are only named. Zero is no limit.
	MostPanels int
}

// Render returns the document's answer, paragraphs and tables, with no line wider than the page.
// It leaves out figures and tables of data.
func (page Page) Render(d *document.Document) string {
	width := page.Width
	var blocks [][]string
	if d.Banner != "" {
		blocks = append(blocks, Wrap(d.Banner+".", width))
	}
	var answer []string
	for _, sentence := range d.Answer {
		answer = append(answer, Wrap(sentence, width)...)
	}
	blocks = append(blocks, answer)
	for _, s := range d.Sections {
		for _, p := range s.Parts {
			blocks = append(blocks, page.partBlocks(p)...)
		}
	}

	var texts []string
	for _, block := range blocks {
		if len(block) > 0 {
			texts = append(texts, strings.Join(block, "\n")+"\n")
		}
	}
	return strings.Join(texts, "\n")
}

// partBlocks returns the lines of a part's text, and of each of its tables.
func (page Page) partBlocks(p document.Part) (blocks [][]string) {
	width := page.Width
	for _, text := range []string{p.Subheading, p.Paragraph} {
		if text != "" {
			blocks = append(blocks, Wrap(text, width))
		}
	}
	for _, paragraph := range p.Quotation {
		blocks = append(blocks, Hang("> ", "> ", paragraph, width))
	}
	var list []string
	for _, finding := range p.Findings {
		list = append(list, Hang("- ", "  ", finding.String(), width)...)
	}
	blocks = append(blocks, list)
	if p.Depth == document.Data {
		return blocks
	}
	for _, t := range p.Tables {
		blocks = append(blocks, page.tableLines(t.Brief()))
	}
	return blocks
}
