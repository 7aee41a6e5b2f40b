// Package html renders a document as one page that needs no network.
package html

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/svg"
	"example.com/gamma/internal/support/prose"
)

var (
	//go:embed page.html
	source string
	//go:embed page.css
	style string
)

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"svg":       func(c *chart.Chart) template.HTML { return template.HTML(svg.Of(c)) },
	"cssString": cssString,
	"tables":    tablesOf,
	"choices":   choicesOf,
	"explorer":  explorerOf,
}).Parse(prose.WithLF(source)))

// cssString quotes text for a style sheet. The template's own escaping takes such a string for a URL, and refuses a colon.
func cssString(text string) template.CSS {
	var escaped strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == ' ' {
			escaped.WriteRune(r)
		} else {
			fmt.Fprintf(&escaped, `\%x `, r)
		}
	}
	return template.CSS(`"` + escaped.String() + `"`)
}

// page is a document as the template reads it.
type page struct {
	*document.Document
	Headings struct{ Findings, Reason, Preface string }

	ShortReason, LongReason []string
	KeyFigures              *table
	Findings                []finding
	MoreLimits              *finding
	Sections                []section

	Bar      []link // the main chapters, and then the tools
	Tools    []link
	Contents []link

	Style      template.CSS
	Script     template.JS
	ScriptHash string // so that the browser runs no other
}

type section struct {
	*document.Section
	Parts []part
}

type part struct {
	document.Part
	ID       string // of a tool, for links to it
	Findings []finding
	Leads    bool // it is the paragraph that opens a chapter
}

// link leads to a chapter or a tool. A tool needs the script, which reveals its links.
type link struct {
	ID, Text string
	IsTool   bool
}

type finding struct {
	document.Finding
	Link  *link
	After string
}

// Write writes the page.
func Write(w io.Writer, d *document.Document) error {
	hash := sha256.Sum256([]byte(script))
	p := page{
		Document:   d,
		Style:      template.CSS(prose.WithLF(style)),
		Script:     template.JS(script),
		ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	p.Headings.Findings = document.FindingsHeading
	p.Headings.Reason = document.ReasonHeading
	p.Headings.Preface = document.PrefaceHeading
	p.ShortReason, p.LongReason = d.SplitReason()
	if !d.Summary.Empty() {
		p.KeyFigures = new(tableOf(d.Summary))
	}
	for _, f := range d.Findings {
		p.Findings = append(p.Findings, findingOf(d, f))
	}
	if d.MoreLimits.String() != "" {
		p.MoreLimits = new(findingOf(d, d.MoreLimits))
	}
	for _, s := range d.Sections {
		p.addSection(s)
	}
	if p.Bar != nil || p.HasContents() {
		p.Bar = append(p.Bar, p.Tools...)
	}
	return pageTemplate.Execute(w, p)
}

func findingOf(d *document.Document, f document.Finding) finding {
	chapter, after := d.Link(f)
	shown := finding{Finding: f, After: after}
	if chapter != nil {
		shown.Link = &link{ID: chapter.ID, Text: chapter.Name()}
	}
	return shown
}

// addSection adds a section, with the links to it and to its tools.
func (p *page) addSection(s *document.Section) {
	if s.Short != "" {
		p.Bar = append(p.Bar, link{ID: s.ID, Text: s.Short})
	}
	if s.Title != "" {
		p.Contents = append(p.Contents, link{ID: s.ID, Text: s.Title})
	}
	shown := section{Section: s}
	for i, content := range s.Parts {
		own := part{Part: content, Leads: i == 0 && s.Title != "" && p.HasContents()}
		for _, f := range content.Findings {
			own.Findings = append(own.Findings, findingOf(p.Document, f))
		}
		if name := toolName(content); name != "" {
			own.ID = strings.ReplaceAll(document.Key(name), "_", "-")
			tool := link{ID: own.ID, Text: name, IsTool: true}
			p.Tools = append(p.Tools, tool)
			p.Contents = append(p.Contents, tool)
		}
		shown.Parts = append(shown.Parts, own)
	}
	p.Sections = append(p.Sections, shown)
}

// toolName is what the navigation calls a part that a reader works with, or "" for any other.
func toolName(p document.Part) string {
	switch {
	case p.Weigher != nil:
		return p.Weigher.Title
	case p.Explorer != nil && !p.Explorer.Slider:
		return p.Explorer.Title
	}
	return ""
}
