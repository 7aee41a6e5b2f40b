package docx

import (
	"bytes"
	"fmt"
	"image/png"
	"strconv"
	"strings"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
)

// body is the text of the document, as it is written from the top down.
type body struct {
	strings.Builder
	source          *document.Document
	pictures        [][]byte
	drawn           int  // of the pictures
	figures, tables int  // that have a numbered caption
	endsPage        bool // the next main heading starts a page
	err             error
}

// printf adds markup. Text goes through escape or run first.
func (b *body) printf(format string, args ...any) { fmt.Fprintf(&b.Builder, format, args...) }

// textWidth is A4 less margins of 2 cm, in twentieths of a point.
const textWidth = 9638

const pageSetup = `<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>` +
	`<w:pgMar w:top="1021" w:right="1134" w:bottom="1134" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>`

func (b *body) addText(style, text string) {
	if text != "" {
		b.WriteString(paragraph(style, run(text)))
	}
}

// heading writes a main heading, which starts a page if it is the first after a full first page.
func (b *body) heading(style, runs string) {
	pageBreak := ""
	if b.endsPage {
		pageBreak = "<w:pageBreakBefore/>"
		b.endsPage = false
	}
	b.printf(`<w:p><w:pPr><w:pStyle w:val="%s"/>%s</w:pPr>%s</w:p>`, style, pageBreak, runs)
}

func (b *body) document() {
	d := b.source
	sections := d.Sections
	b.firstPage()
	b.endsPage = d.HasFirstPage()
	_, reason := d.SplitReason()
	b.authorsText(document.ReasonHeading, reason)
	b.authorsText(document.PrefaceHeading, d.Preface)
	if d.HasContents() {
		b.contents(sections)
	}
	for i, s := range sections {
		if s.Title != "" {
			mark := fmt.Sprintf(`<w:bookmarkStart w:id="%d" w:name="%s"/>%s<w:bookmarkEnd w:id="%[1]d"/>`,
				i, bookmark(i), run(s.Title))
			b.heading("Heading1", mark)
		}
		b.parts(s.Parts)
		b.addText("Normal", s.Gap)
	}
	b.WriteString(paragraph("Spacer", "") + pageSetup)
}

func bookmark(section int) string { return fmt.Sprint("_Toc", 1000+section) }

// contents lists the headings, each with a field for its page, which only a word processor can know.
// To Word the list is a table of contents, which it fills in on opening. LibreOffice would leave that
// blank, but works out the same fields where they stand alone.
func (b *body) contents(sections []*document.Section) {
	b.heading("TOCHeading", run("Contents"))
	for i, s := range sections {
		page := field("PAGEREF "+bookmark(i)+` \h`, "")
		entry := `<w:hyperlink w:anchor="` + bookmark(i) + `">` + run(s.Title) + tab + page + "</w:hyperlink>"
		if i == 0 {
			entry = forWordOnly(fieldStart(`TOC \o "1-1" \h \z`)) + entry
		}
		if i == len(sections)-1 {
			entry += forWordOnly(fieldMark("end"))
		}
		b.WriteString(paragraph("TOC1", entry))
	}
}

// parts writes those that are shown, and then names those that are folded.
func (b *body) parts(parts []document.Part) {
	var folded []string
	for _, p := range parts {
		switch p.Depth {
		case document.Shown:
			b.part(p)
		case document.Folded:
			folded = append(folded, p.Summary)
		}
	}
	if folded != nil {
		b.addText("Note", "In the workbook: "+strings.Join(folded, "; ")+".")
	}
}

func (b *body) part(p document.Part) {
	b.addText("Heading2", p.Subheading)
	b.addText("Normal", p.Paragraph)
	for _, text := range p.Quotation {
		b.addText("Quote", text)
	}
	for _, f := range p.Findings {
		b.finding("ListBullet", f)
	}
	for _, e := range p.Entries {
		b.WriteString(paragraph("Entry", boldRun(e.Term+". ")+run(e.Text)))
	}
	for _, f := range p.Figures {
		b.figure(f)
	}
	for _, t := range p.Tables {
		b.table(t)
	}
}

func (b *body) caption(kind string, number int, title string) {
	b.WriteString(
		paragraph("Caption", run(kind+" ")+field("SEQ "+kind+` \* ARABIC`, strconv.Itoa(number))+run(". "+title)),
	)
}

func (b *body) figure(f document.Figure) {
	b.figures++
	b.caption("Figure", b.figures, f.Title)
	b.picture(f)
}

// picture writes the next picture with its note. A wide chart spans the page, and a tall one shrinks to fit it.
func (b *body) picture(f document.Figure) {
	const emuPerCm = 360_000
	size, err := png.DecodeConfig(bytes.NewReader(b.pictures[b.drawn]))
	if err != nil {
		b.err = err
		return
	}
	b.drawn++
	width := min(17*emuPerCm, int(11*emuPerCm*f.Width()/chart.Width), 22*emuPerCm*size.Width/size.Height)
	extent := fmt.Sprintf(`cx="%d" cy="%d"`, width, width*size.Height/size.Width)
	about := fmt.Sprintf(`id="%d" name="Figure %[1]d" descr="%s"`, b.drawn, escape(f.Title+". "+f.Caption))
	b.WriteString(paragraph("Picture", `<w:r><w:drawing><wp:inline distL="0" distR="0">`+
		`<wp:extent `+extent+`/><wp:docPr `+about+`/>`+
		`<a:graphic><a:graphicData uri="`+schemas+`drawingml/2006/picture"><pic:pic>`+
		`<pic:nvPicPr><pic:cNvPr `+about+`/><pic:cNvPicPr/></pic:nvPicPr>`+
		`<pic:blipFill><a:blip r:embed="figure`+strconv.Itoa(b.drawn)+`"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>`+
		`<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext `+extent+`/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>`+
		`</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`))
	b.addText("Note", f.Caption)
}
