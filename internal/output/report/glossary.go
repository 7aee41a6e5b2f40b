package report

import (
	"regexp"
	"strings"

	doc "example.com/gamma/internal/output/document"
)

// entry is a term of the glossary or a work of the references. It is listed only where the report has a
// match for its pattern.
type entry struct{ term, pattern, text string }

// usedIn returns the entries that the document calls for.
func usedIn(d *doc.Document, entries []entry) (used []doc.Entry) {
	words := strings.Join(d.Words(), "\n")
	for _, e := range entries {
		if regexp.MustCompile(e.pattern).MatchString(words) {
			used = append(used, doc.Entry{Term: e.term, Text: e.text})
		}
	}
	return used
}

// glossary has the symbols, and then the words in order.
var glossary = []entry{
	{
		term: "γ (gamma)", pattern: `γ`,
		text: "The value to investors of a dollar of imputation credits when it is created, by a payment of company " +
			"tax. The higher it is, the less a regulated network is allowed for tax.",
	},
	{
		term: "θ (theta)", pattern: `θ`,
		text: "The value of a dollar of credits once it has been paid out with a dividend.",
	},
	{
		term: "F, the distribution rate", pattern: `\bF\b`,
		text: "The share of the credits created that companies pay out.",
	},
	{
		term: "a, and θ/a", pattern: `θ/a`,
		text: "a is the value that prices put on a dollar of cash dividend. θ/a is a credit's value relative to that.",
	},
	{
		term: "τ (tau)", pattern: `τ`,
		text: "In Brennan's form of the CAPM, how much more heavily investors are taxed on dividends than on gains.",
	},
	{
		term: "95% interval", pattern: `95%`,
		text: "A range made so that, over many samples, it would hold the true value 95 times in 100. " +
			"It allows for chance in the sample, and not for a wrong method.",
	},
	{
		term: "Bare γ", pattern: `bare γ`,
		text: "A γ given as one number, with no F and θ of its own.",
	},
	{
		term: "Bootstrap", pattern: `bootstrap`,
		text: "A way to measure sampling error, by estimating again on many samples drawn from the one in hand.",
	},
	{
		term: "CAPM", pattern: `CAPM`,
		text: "The capital asset pricing model, which sets the cost of equity by a risk-free rate, " +
			"the market's premium over it, and the firm's share in the market's risk.",
	},
	{
		term: "Cum price, ex price", pattern: `(?i)\b(cum|ex) price`,
		text: "A share's price on the last day on which a buyer gets the dividend, and on the next, the ex-date.",
	},
	{
		term: "DFBETAS", pattern: `DFBETAS`,
		text: "How far one dividend moves the estimate of θ, in standard errors.",
	},
	{
		term: "Drop-off", pattern: `(?i)drop-off`,
		text: "The fall in a share's price when it goes ex-dividend. Each such dividend is called an event.",
	},
	{
		term: "Effective firms", pattern: `effective firms|information on θ`,
		text: "The number of equally informative firms that a sample is worth. It is small where a few decide θ.",
	},
	{
		term: "Estimator", pattern: `\b(OLS|FGLS|MM|LAD|Huber)\b`,
		text: "The rule by which a line is fitted to data. Ordinary least squares (OLS) lets an extreme event pull " +
			"hard, and FGLS is least squares with noisier events weighted less. " +
			"Huber, MM and least absolute deviations (LAD) limit that pull.",
	},
	{
		term: "Fieller's interval", pattern: `Fieller`,
		text: "An interval for a ratio, which allows for error in both of its parts.",
	},
	{
		term: "Future", pattern: `(?i)futures`,
		text: "A contract to buy a share or an index on a later day, at a price agreed now.",
	},
	{
		term: "Imputation credit, or franking credit", pattern: `credit`,
		text: "A credit for Australian company tax already paid, which a shareholder sets against their own tax. " +
			"A fully franked dividend carries the most that it may; an unfranked one carries none.",
	},
	{
		term: "Line of evidence", pattern: `(?i)lines? of evidence`,
		text: "One estimate of θ joined to one of F, and so one estimate of γ.",
	},
	{
		term: "Market-value view", pattern: `(?i)market.value`,
		text: "That θ is what investors pay for a credit, as prices show it.",
	},
	{
		term: "p", pattern: `\bp = |(?m)^p$`,
		text: "The chance of a result at least as far from the hypothesis as this one, were the hypothesis true.",
	},
	{
		term: "Package", pattern: `(?i)package`,
		text: "The value of a fully franked dollar of dividend: its cash and its credit together.",
	},
	{
		term: "Peers", pattern: `peers`,
		text: "The other firms, which did not go ex-dividend that day. Their return stands for the market's.",
	},
	{
		term: "Placebo", pattern: `(?i)placebo`,
		text: "The same method, tried where there is no dividend and the true answer is zero. " +
			"Its bias is the average error, and its RMSE (root mean square error) the typical size of one.",
	},
	{
		term: "Redemption rate", pattern: `(?i)redemption`,
		text: "The share of the credits paid out that investors claim from the Tax Office.",
	},
	{
		term: "Specification", pattern: `(?i)specification`,
		text: "One set of choices for the drop-off regression: its model, estimator, constant and window.",
	},
	{
		term: "Standard error (SE)", pattern: `\bSE\b|(?i)standard error`,
		text: "The typical distance, from chance alone, between an estimate and the value that it estimates.",
	},
	{
		term: "Utilisation view", pattern: `(?i)utilisation`,
		text: "That θ is the share of credits that investors can use, as tax statistics or ownership show it.",
	},
	{
		term: "WACC", pattern: `WACC`,
		text: "The weighted average cost of capital: the return that lenders and shareholders together require. " +
			"The vanilla WACC leaves tax and credits to the cash flow; " +
			"the before-tax WACC allows for them in the rate.",
	},
	{
		term: "Window", pattern: `(?i)window`,
		text: "The span over which the fall in price is measured, with the benchmark that it is set against.",
	},
}
