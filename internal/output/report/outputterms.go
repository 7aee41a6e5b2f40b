package report

import (
	"regexp"
	"strings"

	doc "example.com/gamma/internal/output/document"
)

// terminalTerms are the statistical terms that a terminal explains under its tables, since it has no glossary.
var terminalTerms = []entry{
	{term: "mm", pattern: `\bmm\b`, text: "is the MM estimator, a regression that limits the influence of extreme events."},
	{term: "huber", pattern: `\bhuber\b`, text: "is Huber's estimator, a regression that gives extreme events less weight."},
	{term: "lad", pattern: `\blad\b`, text: "is least absolute deviations, a regression that fits the median."},
	{term: "ols", pattern: `\bols\b($|[^-])`, text: "is ordinary least squares, which is sensitive to extreme events."},
	{term: "fgls", pattern: `\bfgls\b`, text: "is feasible generalised least squares, which gives noisier events less weight."},
	{term: "DFBETAS", pattern: `DFBETAS`, text: "is how far one dividend moves the estimate of θ, in standard errors."},
	{term: "Fieller's interval", pattern: `Fieller`, text: "is a confidence interval for a ratio of two estimates."},
}

// withTermsExplained renders a page of one section, followed by the meaning of each term that the rendered text uses.
func withTermsExplained(page *doc.Document, render func(*doc.Document) string) string {
	text := render(page)
	var meanings []string
	for _, e := range terminalTerms {
		if regexp.MustCompile(e.pattern).MatchString(text) {
			meanings = append(meanings, "“"+e.term+"” "+e.text)
		}
	}
	if meanings == nil {
		return text
	}
	page.Sections[0].Say("%s", strings.Join(meanings, " "))
	return render(page)
}
