package warning

import (
	"regexp"
	"slices"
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
		figure := w.Figures[i]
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
