package document_test

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	imagepng "image/png"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/gamma/internal/output/chart"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/docx"
	page "example.com/gamma/internal/output/html"
	"example.com/gamma/internal/output/png"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/output/svg"
	"example.com/gamma/internal/output/text"
	"example.com/gamma/internal/output/xlsx"
	. "example.com/gamma/internal/support/testkit"
)

const hostile = `=1+1</script></w:t><b>&"`

func sample() *document.Document {
	t := document.NewTable("new", "A new table", "Name", "θ", "Revenue")
	t.Add(t.Cite(document.Cell{Text: hostile}, "a caveat"), document.Ratio.Of(0.123456789), document.Dollars.Of(-1234567))
	t.Add(document.Cell{Text: "bell\a"}, document.Ratio.Of(math.NaN()), document.Dollars.Of(0))
	wide := document.NewTable("wide", "A wide table", "Key")
	row := []document.Cell{{Text: "only"}}
	for i := range 30 {
		wide.Columns = append(wide.Columns, fmt.Sprint("Year ", i))
		row = append(row, document.Dollars.Of(1e9+float64(i)))
	}
	wide.Add(row...)
	c := chart.New(hostile, chart.Fit("x", 0, 1), chart.Fit("y", 0, 1), 40, 100)
	c.Dots(0, 3, 1, chart.Point{X: 0.25, Y: 0.5, Label: hostile})
	s := &document.Section{ID: "s", Title: "A section", Sheet: "Sheet"}
	s.Show(t, wide)
	s.Draw(document.Figure{Chart: c, Caption: "A caption."})
	s.Explore(document.Explorer{Table: t})
	return &document.Document{
		Title:    "Title",
		Identity: "run 7",
		Author:   "Staff & advisers",
		Preface:  []string{"A word first."},
		Sections: []*document.Section{s},
	}
}

func TestTheAuthorAndPrefaceAreShown(t *testing.T) {
	parts := wordParts(t, sample())
	Contains(t, words(t, parts["docProps/core.xml"]), "Title", "Staff & advisers")
	for _, shown := range []string{html.UnescapeString(written(page.Write)), words(t, parts["word/document.xml"])} {
		Contains(t, shown, "Staff & advisers", "A word first.")
	}
}

func written(write func(io.Writer, *document.Document) error) string {
	var out strings.Builder
	Must(0, write(&out, sample()))
	return out.String()
}

// words returns the text of XML, which must be well formed.
func words(t *testing.T, markup string) string {
	var out strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(markup)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return out.String()
		}
		OK(t, err)
		if data, isText := token.(xml.CharData); isText {
			out.Write(data)
		}
	}
}

func wordParts(t *testing.T, d *document.Document) map[string]string {
	var pictures [][]byte
	for _, f := range d.Figures() {
		pictures = append(pictures, png.Of(f.Chart))
	}
	var file strings.Builder
	OK(t, docx.Write(&file, d, pictures))
	content := file.String()
	parts := map[string]string{}
	for _, f := range Must(zip.NewReader(strings.NewReader(content), int64(len(content)))).File {
		parts[f.Name] = string(Must(io.ReadAll(Must(f.Open()))))
		if !strings.HasSuffix(f.Name, ".png") {
			words(t, parts[f.Name])
		}
	}
	return parts
}

func TestANewTableAppearsInEveryFormatWithItsTextAsText(t *testing.T) {
	markup := written(page.Write)
	terminal := text.Page{Width: text.DefaultWidth}.Render(sample())
	if strings.Contains(markup, "</w:t>") || strings.Count(markup, "</script>") != 2 {
		t.Error("text has become markup in the page")
	}
	for _, shown := range []string{terminal, html.UnescapeString(markup), words(t, wordParts(t, sample())["word/document.xml"])} {
		Contains(t, shown, "A new table", hostile+" [1]", "0.123", "-$1,234,567", "–", "caveat", "$1,000,000,029")
	}
	if strings.Contains(terminal, "\a") {
		t.Error("a control character reaches the terminal")
	}

	book := Must(excelize.OpenReader(strings.NewReader(written(xlsx.Write))))
	cells := Must(book.GetRows("Sheet", excelize.Options{RawCellValue: true}))
	if got := fmt.Sprint(cells[2]); !strings.Contains(got, hostile) || !strings.HasSuffix(got, " 0.123456789 -1234567]") || Must(book.GetCellFormula("Sheet", "A3")) != "" {
		t.Errorf("the workbook has %s", got)
	}
	var csv strings.Builder
	OK(t, rows.WriteCSV(&csv, sample().Tables()[0].Frame("")))
	Contains(t, csv.String(), "name,theta,revenue\n", `"'=1+1`, ",0.123456789,-1234567\n")
}

func TestWordTablesFitThePage(t *testing.T) {
	parts := wordParts(t, sample())
	body := parts["word/document.xml"]
	widths := regexp.MustCompile(`<w:tblW w:w="(\d+)"`).FindAllStringSubmatch(body, -1)
	for _, width := range widths {
		if len(width[1]) > 4 || len(width[1]) == 4 && width[1] > "9638" {
			t.Errorf("a table is %s wide", width[1])
		}
	}
	if len(widths) < 4 || strings.Count(body, "<w:tblHeader/>") != len(widths) {
		t.Errorf("%d tables, not all with a repeating header", len(widths))
	}
	Contains(t, body, `w:val="Heading1"`, "SEQ Table", "SEQ Figure", `A caption."`)
	Contains(t, parts["word/footer.xml"], "run 7", " PAGE ")
}

func TestAFigureIsAPictureAndItsData(t *testing.T) {
	figure := sample().Figures()[0]
	Contains(t, words(t, svg.Of(figure.Chart)), hostile)
	picture := Must(imagepng.Decode(bytes.NewReader(png.Of(figure.Chart))))
	scale := float64(picture.Bounds().Dx()) / chart.Width
	dots := 0
	for _, m := range figure.Marks() {
		if m.Shape == chart.Disc {
			dots++
			if red, _, blue, _ := picture.At(int(scale*m.Points[0].X), int(scale*m.Points[0].Y)).RGBA(); blue < 2*red {
				t.Error("the dot is not drawn")
			}
		}
	}
	if row := figure.Table().Rows[0]; dots != 1 || scale < 4 || *row[3].Value != 0.25 || *row[4].Value != 0.5 {
		t.Errorf("%d dots at a scale of %g, with data %v", dots, scale, row)
	}
}

func TestANumberThatRoundsToZeroHasNoSign(t *testing.T) {
	for want, got := range map[string]string{
		"0.000": document.Ratio.Format(-1e-5), "-0.001": document.Ratio.Format(-6e-4), "<0.001": document.Probability.Format(1e-9), "$0.018": document.Dollars.Format(0.0176),
		"$0": document.Dollars.Format(-2e-7), "$0.000392": document.Dollars.Format(0.000392), "$0.0325": document.PerShare.Format(0.0325),
		"$1,204.50": document.PerShare.Format(1204.5), "0.585": document.Short.Format(0.585), "0.55": document.Short.Format(0.54781), "0.40": document.Short.Format(0.4),
		"$4,932m": document.Millions.Format(4.9321e9), "$100m": document.Millions.Format(99.96e6), "$1.0m": document.Millions.Format(999_999.7),
		"+$47.3m": document.MillionsChange.Format(47.3e6), "−$12,000": document.MillionsChange.Format(-12e3),
		"$18.09": document.Cents.Format(18.086), "0.4675": document.Short.Format(0.85 * 0.55),
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestACutTableKeepsOnlyTheFootnotesOfItsRows(t *testing.T) {
	long := document.NewTable("long", "Long", "Name")
	long.Add(long.Cite(document.Cell{Text: "first"}, "kept"))
	long.Add(long.Cite(document.Cell{Text: "second"}, "dropped"))
	notes := strings.Join(long.First(1, "see elsewhere").Brief().Notes, " ")
	if notes != "[1] Kept. These are the first 1 of 2 rows; see elsewhere." || len(long.Notes) != 2 {
		t.Errorf("it has the notes %q, and the whole has %q", notes, long.Notes)
	}
}
