package report

import (
	"regexp"
	"strings"

	doc "example.com/gamma/internal/output/document"
)

// entry is a term of the glossary or a work of the references. It is listed only where the report has a
// match for its pattern.
type entry struct{ term, pattern, text string }

// usedIn returns the entries whose terms the document uses.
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
		text: "The value to investors of the franking credits created by a dollar of company tax. " +
			"The higher it is, the less revenue a regulated network is allowed for tax.",
	},
	{
		term: "θ (theta)", pattern: `θ`,
		text: "The value of a dollar of credits once it has been paid out with a dividend. It is also called the utilisation rate.",
	},
	{
		term: "F, the distribution rate", pattern: `\bF\b`,
		text: "The share of the credits created that companies pay out.",
	},
	{
		term: "a, and θ/a", pattern: `θ/a`,
		text: "The market value of a dollar of cash dividend is a. The ratio θ/a is the value of a credit relative to cash.",
	},
	{
		term: "τ (tau)", pattern: `τ`,
		text: "In Brennan's form of the CAPM, how much more heavily investors are taxed on dividends than on gains.",
	},
	{
		term: "45-day rule", pattern: `45-day rule`,
		text: "The tax rule that denies franking credits to an investor who holds the shares at risk for fewer than 45 days.",
	},
	{
		term: "95% interval", pattern: `95%`,
		text: "A range that would contain the true value in 95 of 100 similar samples. " +
			"It allows for sampling error, but not for errors of method or data.",
	},
	{
		term: "Accumulation index", pattern: `(?i)accumulation index`,
		text: "A market index that counts dividends as reinvested, and so does not fall when shares go ex-dividend.",
	},
	{
		term: "Bare γ", pattern: `(?i)bare γ`,
		text: "A γ given as one number, with no F and θ of its own.",
	},
	{
		term: "Bootstrap", pattern: `(?i)bootstrap`,
		text: "A way to measure sampling error, by repeating the estimate on many samples drawn at random from the data.",
	},
	{
		term: "CAPM", pattern: `CAPM`,
		text: "The capital asset pricing model, which estimates the cost of equity from a risk-free rate, " +
			"the market risk premium, and the firm's exposure to market risk (beta).",
	},
	{
		term: "Cross-check", pattern: `(?i)cross-check`,
		text: "An estimate that is shown beside the main evidence to test it, but is not part of the headline range.",
	},
	{
		term: "Cum price, ex price", pattern: `(?i)\b(cum|ex) price`,
		text: "The cum price is a share's price on the last day that a buyer gets the dividend. " +
			"The ex price is its price on the next trading day, the ex-date.",
	},
	{
		term: "DFBETAS", pattern: `DFBETAS`,
		text: "How far one dividend moves the estimate of θ, in standard errors.",
	},
	{
		term: "Drop-off", pattern: `(?i)drop-off`,
		text: "The fall in a share's price when it goes ex-dividend. Each dividend in the study is called an event.",
	},
	{
		term: "Effective firms", pattern: `effective firms|information on θ`,
		text: "The number of equally informative firms that would give the same precision as the sample. " +
			"It is small when a few firms determine θ.",
	},
	{
		term: "Estimator", pattern: `\b(OLS|FGLS|MM|LAD|Huber)\b`,
		text: "The method of fitting a regression. Ordinary least squares (OLS) is sensitive to extreme events. " +
			"Feasible generalised least squares (FGLS) gives noisier events less weight. " +
			"Huber, MM and least absolute deviations (LAD) limit the influence of extreme events.",
	},
	{
		term: "Fieller's interval", pattern: `Fieller`,
		text: "A confidence interval for a ratio, which allows for error in both its numerator and its denominator.",
	},
	{
		term: "Franking account", pattern: `(?i)franking (account|balance)`,
		text: "A company's record of its credits. The balance rises when it pays tax, and falls when it franks a dividend.",
	},
	{
		term: "Futures contract", pattern: `(?i)futures`,
		text: "A contract to buy a share or an index on a later day, at a price agreed now.",
	},
	{
		term: "Imputation credit, or franking credit", pattern: `credit`,
		text: "A credit for Australian company tax already paid, which a shareholder sets against their own tax. " +
			"A fully franked dividend carries the maximum credit; an unfranked one carries none.",
	},
	{
		term: "Line of evidence", pattern: `(?i)lines? of evidence`,
		text: "An estimate of θ multiplied by an estimate of F, which gives one estimate of γ.",
	},
	{
		term: "Main evidence", pattern: `(?i)main (evidence|range|lines?)\b`,
		text: "The estimates that the headline range is taken from, and any to which the decision gives weight.",
	},
	{
		term: "Market-value view", pattern: `(?i)market.value|what the market pays`,
		text: "The view that θ is what investors pay for a credit, as measured from market prices.",
	},
	{
		term: "Nominal dollars", pattern: `(?i)\bnominal\b`,
		text: "The dollars of each year, with no adjustment for inflation.",
	},
	{
		term: "p-value (p)", pattern: `\bp [=<] |p-value|(?m)^p$`,
		text: "The probability that chance alone would give a difference at least as large as the one found. " +
			"Below 0.05, a difference is usually taken to be real.",
	},
	{
		term: "Package", pattern: `(?i)package`,
		text: "The value of a fully franked dollar of dividend: its cash and its credit together.",
	},
	{
		term: "Peers", pattern: `(?i)\bpeers\b`,
		text: "The other firms, which did not go ex-dividend that day. Their return is used as the market's return.",
	},
	{
		term: "Placebo", pattern: `(?i)placebo`,
		text: "A test of the method on days with no dividend, where the true answer is known. " +
			"The bias is the average error, and the RMSE (root mean square error) is the typical size of an error.",
	},
	{
		term: "Q", pattern: `\bQ = `,
		text: "A statistic for whether several estimates measure the same thing. It grows with their differences, relative to their errors.",
	},
	{
		term: "Redemption rate", pattern: `(?i)redemption rate`,
		text: "The share of the credits paid out that investors claim from the Tax Office.",
	},
	{
		term: "Risk constant", pattern: `(?i)risk constant|allow(s|ing)? for risk`,
		text: "A term in the drop-off regression that grows with a share's price and volatility. It allows for the risk of " +
			"trading around the ex-date, which would otherwise be mixed into the values of cash and credits.",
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
		term: "Utilisation view", pattern: `(?i)utilisation view|what investors can use`,
		text: "The view that θ is the share of credits that investors can use, as measured from tax statistics or share ownership.",
	},
	{
		term: "WACC", pattern: `WACC`,
		text: "The weighted average cost of capital: the return that lenders and shareholders together require. " +
			"The vanilla WACC leaves tax and credits to the cash flow; " +
			"the before-tax WACC allows for them in the rate.",
	},
	{
		term: "Window", pattern: `(?i)\bwindows?\b`,
		text: "The period over which the fall in price is measured, and the benchmark that it is compared with.",
	},
}
