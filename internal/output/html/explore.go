package html

import (
	"embed"
	"strings"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
)

//go:embed scripts
var scripts embed.FS

// script is the page's one script. A browser makes each line end LF before it hashes a script for the content policy.
var script = func() string {
	var all strings.Builder
	for _, name := range []string{"explore", "ledger", "decide", "weigh", "page"} {
		text, _ := scripts.ReadFile("scripts/" + name + ".js") // it is embedded
		all.Write(text)
	}
	return prose.WithLF(all.String())
}()

// What the script works with. The template writes these as JSON, escaped, and the script only ever
// puts them in the page as text.

// choices is a chart's items, for a reader to choose among.
type choices struct {
	Names    []string     `json:"names"`
	Quantity string       `json:"quantity"`
	Span     float64      `json:"span"`
	Items    []choiceItem `json:"items"`
}

type choiceItem struct {
	Value   float64  `json:"value"`
	Low     *float64 `json:"low"`
	High    *float64 `json:"high"`
	Choices []string `json:"choices"`
}

func choicesOf(c *chart.Chart) *choices {
	if len(c.Choices) == 0 {
		return nil
	}
	all := &choices{Names: c.Choices, Quantity: c.Quantity, Span: c.Span()}
	for _, item := range c.Items {
		all.Items = append(all.Items, choiceItem(item))
	}
	return all
}

type explorer struct {
	Title   string          `json:"title"`
	Slider  bool            `json:"slider"`
	Start   int             `json:"start"`
	Stops   []document.Stop `json:"stops"`
	Columns []string        `json:"columns"`
	Numeric []bool          `json:"numeric"`
	Notes   []string        `json:"notes"`
	Words   []string        `json:"words"` // each distinct cell, once
	Rows    [][]uint32      `json:"rows"`  // as positions in Words
}

// mostExplored bounds the size of the page.
const mostExplored = 10_000

func explorerOf(e *document.Explorer) explorer {
	t := e.First(mostExplored, "the workbook has them all").Brief()
	out := explorer{
		Title:   t.Title,
		Slider:  e.Slider,
		Start:   e.Start,
		Stops:   append([]document.Stop{}, e.Stops...),
		Columns: t.Columns,
		Notes:   append([]string{}, t.Notes...),
	}
	for i := range t.Columns {
		out.Numeric = append(out.Numeric, t.Numeric(i))
	}
	positions := map[string]uint32{}
	for _, row := range t.Rows {
		var cells []uint32
		for _, c := range row {
			text := c.String()
			if _, seen := positions[text]; !seen {
				positions[text] = uint32(len(out.Words))
				out.Words = append(out.Words, text)
			}
			cells = append(cells, positions[text])
		}
		out.Rows = append(out.Rows, cells)
	}
	return out
}
