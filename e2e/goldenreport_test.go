package e2e

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/text"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
)

// goldenResult is a whole study of a small simulated market.
func goldenResult(t *testing.T) *study.Result {
	u := user{T: t, dir: t.TempDir()}
	u.run(goldenCommands[0].lines[0])
	settings := Must(job.ReadStudy(Write(t, u.dir, "golden.toml", goldenStudy)))
	settings.Complete(nil)
	given := Must(job.ReadData(t.Context(), u.path("market"), source.Options{}))
	for i, batch := range given.Set.Batches {
		given.Set.Batches[i].Name = filepath.Base(batch.Name)
	}
	return Must(study.Run(t.Context(), settings, given.Set, study.Everything(), nil))
}

func TestGoldenReport(t *testing.T) {
	t.Parallel()
	whole := report.Whole(goldenResult(t), report.Run{
		Study:       "golden",
		Version:     "VERSION",
		Fingerprint: "FINGERPRINT",
		CreatedAt:   time.Date(2027, time.January, 1, 0, 0, 0, 0, time.UTC),
	})
	golden(t, "report.txt", plainText(whole))
}

// plainText gives every word of a document. Of a chart, a table of data or a calculation it gives a hash.
func plainText(d *document.Document) string {
	var out strings.Builder
	say := func(lines ...string) { out.WriteString(strings.Join(lines, "\n") + "\n\n") }
	show := func(t *document.Table) {
		alone := &document.Section{}
		alone.Show(t)
		Must(0, text.Write(&out, &document.Document{Sections: []*document.Section{alone}}))
		out.WriteString("\n")
	}
	draw := func(f document.Figure) { say("Figure: "+f.Title+digest(f.Table().Rows), f.Caption) }
	list := func(t *document.Table) {
		say(append([]string{"Data: " + t.Title + digest(t.Whole().Rows), strings.Join(t.Columns, ", ")}, t.Notes...)...)
	}

	say(d.Title, d.Subject, d.Identity, d.Banner, d.BannerNote)
	say(d.Headline+" "+d.Emphasis, d.Qualifier)
	say(d.Answer...)
	draw(*d.Figure)
	show(d.Summary)
	say(d.Cautions...)
	for _, s := range d.ForReading() {
		say(strings.TrimSpace("## " + s.Title + "\n" + s.Gap))
		for _, p := range s.Parts {
			if words := p.Paragraph + p.Summary; words != "" {
				say(words)
			}
			for _, e := range p.Entries {
				out.WriteString(e.Term + ". " + e.Text + "\n")
			}
			for _, f := range p.Figures {
				draw(f)
			}
			for _, t := range p.Tables {
				if p.Depth == document.Data {
					list(t)
				} else {
					show(t)
				}
			}
			if p.Explorer != nil {
				list(p.Explorer.Table)
			}
		}
	}
	for _, c := range d.Calculations {
		say("Calculation: " + c.Name + digest(c.Rows))
	}
	return out.String()
}

func digest(rows [][]document.Cell) string {
	hash := sha256.New()
	for _, row := range rows {
		for _, c := range row {
			if c.Value != nil {
				c.Text = rounded(*c.Value)
			}
			Must(fmt.Fprintln(hash, c.Text, c.Formula))
		}
	}
	return fmt.Sprintf(" (%d rows, with the hash %x)", len(rows), hash.Sum(nil)[:6])
}
