// Package docx renders a document for Word, on A4, with its own styles, captions and contents.
package docx

import (
	"archive/zip"
	"cmp"
	"embed"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
)

//go:embed parts
var parts embed.FS

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`
	schemas     = "http://schemas.openxmlformats.org/"
	relations   = schemas + "officeDocument/2006/relationships"
	namespaces  = `xmlns:w="` + schemas + `wordprocessingml/2006/main" xmlns:r="` + relations + `" ` +
		`xmlns:wp="` + schemas + `drawingml/2006/wordprocessingDrawing" xmlns:a="` + schemas + `drawingml/2006/main" ` +
		`xmlns:pic="` + schemas + `drawingml/2006/picture" xmlns:mc="` + schemas + `markup-compatibility/2006" ` +
		`xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"`
)

// Write writes the file. pictures has a PNG for each of the document's figures, in order.
func Write(w io.Writer, d *document.Document, pictures [][]byte) error {
	b := &body{source: d, pictures: pictures}
	b.document()
	if b.err != nil {
		return b.err
	}
	archive := zip.NewWriter(w)
	var err error
	add := func(name string, content []byte) {
		var member io.Writer
		if err == nil {
			member, err = archive.Create(name)
		}
		if err == nil {
			_, err = member.Write(content)
		}
	}
	fixed := func(name string) []byte {
		content, _ := parts.ReadFile("parts/" + name) // it is embedded
		return []byte(prose.WithLF(string(content)))
	}
	add("[Content_Types].xml", fixed("types.xml"))
	add("_rels/.rels", relationships(relationship("main", "officeDocument", "word/document.xml")+propertiesLink))
	add("docProps/core.xml", properties(d))
	add(
		"word/document.xml",
		[]byte(declaration+"<w:document "+namespaces+"><w:body>"+b.String()+"</w:body></w:document>"),
	)
	add("word/footer.xml", []byte(declaration+"<w:ftr "+namespaces+">"+footer(d)+"</w:ftr>"))
	links := relationship("footer", "footer", "footer.xml")
	for _, name := range []string{"styles", "numbering"} {
		add("word/"+name+".xml", fixed("word/"+name+".xml"))
		links += relationship(name, name, name+".xml")
	}
	add("word/settings.xml", settings(d))
	links += relationship("settings", "settings", "settings.xml")
	for i, picture := range pictures {
		name := fmt.Sprint("figure", i+1)
		add("word/media/"+name+".png", picture)
		links += relationship(name, "image", "media/"+name+".png")
	}
	add("word/_rels/document.xml.rels", relationships(links))
	return cmp.Or(err, archive.Close())
}

// settings has Word offer to update the fields on opening, but only where a list of contents needs its page numbers.
func settings(d *document.Document) []byte {
	const word2013 = `<w:compat><w:compatSetting w:name="compatibilityMode" ` +
		`w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>`
	update := ""
	if d.HasContents() {
		update = `<w:updateFields w:val="true"/>`
	}
	return []byte(declaration + "<w:settings " + namespaces + ">" + update + word2013 + "</w:settings>")
}

const propertiesLink = `<Relationship Id="properties" Target="docProps/core.xml" ` +
	`Type="` + schemas + `package/2006/relationships/metadata/core-properties"/>`

// properties are the title and the author, as a word processor lists them.
func properties(d *document.Document) []byte {
	const open = `<cp:coreProperties xmlns:cp="` + schemas + `package/2006/metadata/core-properties" ` +
		`xmlns:dc="http://purl.org/dc/elements/1.1/">`
	title := "<dc:title>" + escape(d.Title) + "</dc:title>"
	author := "<dc:creator>" + escape(d.Author) + "</dc:creator>"
	return []byte(declaration + open + title + author + "</cp:coreProperties>")
}

func relationship(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, relations, kind, target)
}

func relationships(list string) []byte {
	return []byte(
		declaration + `<Relationships xmlns="` + schemas + `package/2006/relationships">` + list + "</Relationships>",
	)
}

func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes every write
	return out.String()
}

// run is some text, which stays text whatever it holds.
func run(text string) string {
	return `<w:r><w:t xml:space="preserve">` + escape(text) + "</w:t></w:r>"
}

func boldRun(text string) string {
	return `<w:r><w:rPr><w:b/></w:rPr><w:t xml:space="preserve">` + escape(text) + "</w:t></w:r>"
}

const tab = "<w:r><w:tab/></w:r>"

func fieldMark(kind string) string { return `<w:r><w:fldChar w:fldCharType="` + kind + `"/></w:r>` }

// fieldStart opens a field, whose present value follows it.
func fieldStart(instruction string) string {
	text := `<w:r><w:instrText xml:space="preserve"> ` + instruction + " </w:instrText></w:r>"
	return fieldMark("begin") + text + fieldMark("separate")
}

func field(instruction, value string) string {
	return fieldStart(instruction) + run(value) + fieldMark("end")
}

func paragraph(style, runs string) string {
	return `<w:p><w:pPr><w:pStyle w:val="` + style + `"/></w:pPr>` + runs + "</w:p>"
}

func footer(d *document.Document) string {
	return paragraph("Footer", run(d.Footer())+tab+run("Page ")+field("PAGE", "1")+run(" of ")+field("NUMPAGES", "1"))
}

// forWordOnly hides markup from a program that lacks the extensions of Word 2013.
func forWordOnly(markup string) string {
	return `<mc:AlternateContent><mc:Choice Requires="w15">` + markup + "</mc:Choice><mc:Fallback/></mc:AlternateContent>"
}
