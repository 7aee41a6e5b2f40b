package warning

import (
	"regexp"
	"slices"
	"strconv"
)

// placeholder matches the two forms that a template can hold:
//
//	{events}                      the figure named "events"
//	{events|event is|events are}  the first words if that figure is one, and otherwise the second
var placeholder = regexp.MustCompile(`\{(\w+)(?:\|([^|{}]*)\|([^|{}]*))?\}`)

// fill makes one pass, so that a figure's own braces stay as they are.
func (w Warning) fill(template string, shown func(Figure) string) string {
	return placeholder.ReplaceAllStringFunc(template, func(match string) string {
		parts := placeholder.FindStringSubmatch(match)
		name, singular, plural := parts[1], parts[2], parts[3]
		i := slices.IndexFunc(w.Figures, func(f Figure) bool { return f.Name == name })
		if i < 0 {
			return match
		}
		figure := w.Figures[i].withWords()
		switch {
		case match == "{"+name+"}":
			return shown(figure)
		case figure.isOne():
			return singular
		}
		return plural
	})
}

func (f Figure) isOne() bool { return f.Value != nil && *f.Value == 1 }

// withWords gives a figure that was read from JSON, which has only its value or its text, a way to be shown.
func (f Figure) withWords() Figure {
	if f.forOperator != "" || f.forReader != "" {
		return f
	}
	shown := f.Text
	if f.Value != nil {
		shown = strconv.FormatFloat(*f.Value, 'f', -1, 64)
	}
	f.forOperator = shown
	f.forReader = shown
	return f
}
