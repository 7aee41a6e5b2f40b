package document

import "slices"

// Entry is a term with its meaning, or a citation with its work.
type Entry struct{ Term, Text string }

// Define adds a list of entries.
func (s *Section) Define(entries ...Entry) {
	if len(entries) > 0 {
		s.Parts = append(s.Parts, Part{Entries: entries})
	}
}

// Words returns each piece of text that a reader can see, on paper or on the screen.
func (d *Document) Words() []string {
	words := slices.Concat(
		[]string{d.Banner, d.Headline},
		d.Preface, d.Answer, d.Reason, d.Summary.words(),
	)
	for _, f := range append(slices.Clone(d.Findings), d.MoreLimits) {
		words = append(words, f.Claim, f.Detail)
	}
	for _, f := range d.Figures() {
		words = append(words, f.Title, f.Caption)
		for _, m := range f.Marks() {
			words = append(words, m.Text)
		}
	}
	for _, s := range d.Sections {
		words = append(words, s.Title, s.Gap)
		for _, p := range s.Parts {
			words = append(words, p.words()...)
		}
	}
	return slices.DeleteFunc(words, func(text string) bool { return text == "" })
}

func (p Part) words() []string {
	if p.Depth == Data {
		return nil
	}
	words := append([]string{p.Subheading, p.Paragraph, p.Summary}, p.Quotation...)
	for _, f := range p.Findings {
		words = append(words, f.Claim, f.Detail)
	}
	for _, e := range p.Entries {
		words = append(words, e.Term, e.Text)
	}
	for _, t := range p.Tables {
		words = append(words, t.words()...)
	}
	if p.Explorer != nil {
		words = append(words, p.Explorer.words()...)
	}
	return words
}

func (t *Table) words() []string {
	if t == nil {
		return nil
	}
	t = t.Brief()
	words := slices.Concat([]string{t.Title}, t.Columns, t.Notes)
	for _, row := range t.Rows {
		for _, c := range row {
			words = append(words, c.Text)
		}
	}
	return words
}
