// Package warning holds each warning as a value: a code, what it concerns, and its figures. Programs go by
// the code. The words are all in one catalogue, with one wording for the reader of a report, and perhaps a
// hint for whoever runs the commands.
package warning

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/support/prose"
)

// Code names a kind of warning. Codes never change between releases, though the wording may.
type Code string

// Warning is one thing that a reader of a result should know. It can also be returned as an error.
type Warning struct {
	Code     Code   `json:"code"`
	Concerns string `json:"concerns"` // the part of a study, such as "fit" or "line"
	// Of is its subject, such as "on shares", where the result that holds it has several subjects.
	Of      string   `json:"of,omitempty"`
	Figures []Figure `json:"figures,omitempty"`
	// Says is the wording for the reader, kept with a warning that is stored.
	Says string `json:"for_readers,omitempty"`

	logged     string // the stored wording for the operator
	file       string // the file that it concerns, where a log covers several
	isSentence bool
}

// Figure is a number or a text that a warning quotes.
type Figure struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value,omitempty"`
	Text  string   `json:"text,omitempty"`

	forOperator, forReader string
}

// New returns the warning with that code. It needs each figure that its wording names.
func New(code Code, figures ...Figure) Warning {
	return Warning{Code: code, Concerns: string(catalogue[code].concerns), Figures: figures}
}

// Count is a whole number.
func Count(name string, n int) Figure { return Number(name, float64(n), 0) }

// Number is shown to so many decimal places.
func Number(name string, v float64, places int) Figure {
	shown := strconv.FormatFloat(v, 'f', places, 64)
	if math.IsNaN(v) || math.IsInf(v, 0) { // which JSON cannot hold
		return Text(name, shown)
	}
	return NumberAs(name, v, shown)
}

// Text is shown in the same words to the operator and to the reader.
func Text[T ~string](name string, text T) Figure { return Term(name, string(text), string(text)) }

// Shown is a value with a String method, such as a date.
func Shown(name string, value fmt.Stringer) Figure { return Text(name, value.String()) }

// Period is a span of dates or years.
func Period(name string, from, to fmt.Stringer) Figure {
	return Text(name, from.String()+" to "+to.String())
}

// Term is an identifier for the operator, and plain words for the reader.
func Term(name, identifier, words string) Figure {
	return Figure{Name: name, Text: identifier, forOperator: identifier, forReader: words}
}

// Cause is the figure "cause": the other warnings that explain this one.
func Cause(separator string, causes ...Warning) Figure {
	var forReader []string
	for _, cause := range causes {
		forReader = append(forReader, cause.ForReader())
	}
	return Term("cause", strings.Join(Strings(causes), separator), strings.Join(forReader, separator))
}

// Explanation is the figure "cause", with each warning as a sentence of its own.
func Explanation(causes ...Warning) Figure {
	return Term("cause", Paragraph(causes, Warning.String), Paragraph(causes, Warning.ForReader))
}

// Paragraph writes the warnings as sentences, each once, in one of their wordings.
func Paragraph(warnings []Warning, wording func(Warning) string) string {
	return strings.Join(Sentences(warnings, wording), " ")
}

// Sentences is Paragraph, sentence by sentence.
func Sentences(warnings []Warning, wording func(Warning) string) []string {
	var sentences []string
	for _, w := range warnings {
		if sentence := prose.Sentence(wording(w)); !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}

// Because is the figure "cause", for one error.
func Because(err error) Figure { return Cause("", Of(err)) }

// Of returns an error as a warning: itself, if it is one.
func Of(err error) Warning {
	if w, isWarning := err.(Warning); isWarning { //nolint:errorlint // what wraps a warning has words of its own
		return w
	}
	return New(Failed, Text("cause", err.Error()))
}

// String is the warning for whoever runs the commands: with its hint, and with identifiers.
func (w Warning) String() string {
	if w.logged != "" {
		return w.prefixed(w.logged)
	}
	words := catalogue[w.Code]
	template := words.says + words.hint
	if words.logged != "" {
		template = words.logged
	}
	return w.prefixed(w.fill(template, func(f Figure) string { return f.forOperator }))
}

func (w Warning) Error() string { return w.String() }

// ForReader is the warning for someone who has only the report.
func (w Warning) ForReader() string {
	if w.Says != "" {
		return w.prefixed(w.Says)
	}
	return w.prefixed(w.fill(catalogue[w.Code].says, func(f Figure) string { return f.forReader }))
}

func (w Warning) prefixed(text string) string {
	if w.Of != "" {
		text = w.Of + ", " + text
	}
	if w.file != "" {
		text = w.file + ": " + text
	}
	if w.isSentence {
		return prose.Sentence(text)
	}
	return text
}

// In returns the warning prefixed with a file's name.
func (w Warning) In(file string) Warning {
	w.file = file
	return w
}

// Restored returns a stored warning with the operator's wording, which is stored beside it.
func (w Warning) Restored(logged string) Warning {
	w.logged = logged
	return w
}

// Gist is a key for grouping. It is equal for warnings that differ only in their numbers, firms and examples.
func (w Warning) Gist() string {
	gist := []string{string(w.Code)}
	for _, f := range w.Figures {
		if !slices.Contains([]string{"code", "examples"}, f.Name) {
			gist = append(gist, f.Text)
		}
	}
	return strings.Join(gist, "\n")
}

// AsSentences returns the warnings, each once, to be written as sentences.
func AsSentences(warnings []Warning) []Warning {
	sentences := slices.Clone(warnings)
	for i := range sentences {
		sentences[i].isSentence = true
	}
	return Distinct(sentences)
}

// SaidOf returns copies of the warnings, each prefixed with a subject, such as "in the main regression".
func SaidOf(subject string, warnings ...Warning) []Warning {
	said := slices.Clone(warnings)
	for i, w := range said {
		said[i].Of = strings.TrimSuffix(subject+", "+w.Of, ", ")
	}
	return said
}

// Strings returns the warnings as JSON lists them under "warnings". It is never nil.
func Strings(warnings []Warning) []string {
	texts := []string{}
	for _, w := range warnings {
		texts = append(texts, w.String())
	}
	return texts
}

// Distinct returns the warnings, each once.
func Distinct(warnings []Warning) (distinct []Warning) {
	seen := map[string]bool{}
	for _, w := range warnings {
		text := w.String()
		if !seen[text] {
			seen[text] = true
			distinct = append(distinct, w)
		}
	}
	return distinct
}

// Has reports whether any of the warnings has one of the codes.
func Has(warnings []Warning, codes ...Code) bool {
	return slices.ContainsFunc(warnings, func(w Warning) bool { return slices.Contains(codes, w.Code) })
}

// Without returns the warnings that have none of the codes.
func Without(warnings []Warning, codes ...Code) []Warning {
	return slices.DeleteFunc(slices.Clone(warnings), func(w Warning) bool { return slices.Contains(codes, w.Code) })
}

// Add is the one way that a result gains warnings, so that its texts and its details stay the same list.
func Add(texts *[]string, details *[]Warning, warnings ...Warning) {
	*texts = append(slices.Clip(*texts), Strings(warnings)...)
	*details = append(slices.Clip(*details), warnings...)
}

// List is the warnings of a result, as JSON gives them.
type List struct {
	Warnings       []string  `json:"warnings"`
	WarningDetails []Warning `json:"warning_details,omitempty"`
}

// ListOf returns a list, whose texts are never nil.
func ListOf(warnings ...Warning) List {
	return List{Warnings: Strings(warnings), WarningDetails: slices.Clone(warnings)}
}

// Warn adds warnings.
func (l *List) Warn(warnings ...Warning) { Add(&l.Warnings, &l.WarningDetails, warnings...) }
