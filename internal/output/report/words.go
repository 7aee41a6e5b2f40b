package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"example.com/gamma/dropoff"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/support/prose"
)

// plainNames gives the words for each identifier that a result can hold.
var plainNames = map[string]string{
	"market-value": "market value",

	"not_trading_day": "not a trading day",
	"security_type":   "security type",
	"no_trade":        "no trade",
	"capital_change":  "capital change",

	"accumulation_return":   "column of accumulation returns",
	"peer_return":           "column of peers' returns",
	"peer_overnight_return": "column of peers' overnight returns",

	"no_rate":          "no interest rate",
	"no_spot":          "no spot price",
	"beyond_dividends": "beyond the dividends",
	"no_dividend":      "no dividend",

	"adjusted_prices":   "adjusted prices",
	"misdated_prices":   "misdated prices",
	"cents_for_dollars": "cents for dollars",
	"large_fall":        "large fall",
	"repeated_dividend": "repeated dividend",
	"weekend_bars":      "weekend prices",
	"thin_day":          "thin day",
	"index_gap":         "gap in the index",
	"likely_split":      "likely split",
	"revised_dividend":  "revised dividend",
	"rejected_rows":     "rejected rows",
	"restated_prices":   "restated prices",
	"padded_prices":     "padded prices",
	"not_daily":         "not daily",

	"net_tax":                     "net tax",
	"franked_dividends":           "franked dividends",
	"credits_received":            "credits received by companies",
	"franking_balance":            "the franking balance",
	"opening_franking_balance":    "the opening franking balance",
	"redeemed_individuals":        "redemption by individuals",
	"redeemed_individuals_trusts": "redemption through trusts",
	"redeemed_apra_funds":         "redemption by APRA funds",
	"redeemed_smsf":               "redemption by SMSFs",
	"redeemed_charities":          "redemption by charities",
	"redeemed_life_offices":       "redemption by life offices",
	"redemption-balance":          "balance measure",
	"redemption-dividend":         "dividend measure",

	"simple-listed":                    "simple, listed equity",
	"simple-all":                       "simple, all equity",
	"simple-without-government-listed": "simple without government, listed equity",
	"simple-without-government-all":    "simple without government, all equity",
	"refined-listed":                   "refined, listed equity",
	"refined-all":                      "refined, all equity",
	"refined-with-government-listed":   "refined with government, listed equity",
	"refined-with-government-all":      "refined with government, all equity",

	"ols":   "OLS",
	"fgls":  "FGLS",
	"lad":   "LAD",
	"cr2":   "CR2",
	"mm":    "MM",
	"huber": "Huber",
}

// word takes in the marks of a path, so that a file named net_tax.csv keeps its name.
var word = regexp.MustCompile(`[\w/\\-]+(\.\w+)*`)

func plain(text string) string {
	return word.ReplaceAllStringFunc(text, func(w string) string { return cmp.Or(plainNames[w], w) })
}

// plainSentence is plain for text that starts with a capital, unless it starts with an identifier.
func plainSentence(text string) string {
	number, sentence, isFootnote := strings.Cut(text, "] ")
	if isFootnote && strings.HasPrefix(number, "[") {
		return number + "] " + plainSentence(sentence)
	}
	if first := word.FindString(text); plainNames[first] != "" && strings.HasPrefix(text, first) {
		return prose.Sentence(plain(text))
	}
	return plain(text)
}

func plainSentences(texts []string) (out []string) {
	for _, text := range texts {
		out = append(out, plainSentence(text))
	}
	return out
}

// inPlainWords rewrites a document for people who do not run the commands. Tables of data keep their
// identifiers, for programs.
func inPlainWords(d *document.Document) {
	d.Answer = plainSentences(d.Answer)
	d.Cautions = plainSentences(d.Cautions)
	for _, s := range d.Sections {
		s.Gap = plainSentence(s.Gap)
		for i := range s.Parts {
			p := &s.Parts[i]
			p.Paragraph = plainSentence(p.Paragraph)
			if p.Depth == document.Data {
				continue
			}
			for _, t := range p.Tables {
				t.Title = plain(t.Title)
				t.Notes = plainSentences(t.Notes)
				for _, row := range t.Rows {
					for c := range row {
						row[c].Text = plain(row[c].Text)
					}
				}
			}
		}
	}
}

// choiceWords says what each choice of a grid is.
var choiceWords = map[string]string{
	"window":            "the window (the hour at which the fall in price is measured, and what it is compared with)",
	"model":             "the model (how events are weighted)",
	"estimator":         "the estimator (how outliers are treated)",
	"constant":          "the constant (whether part of the fall is put down to other causes)",
	"market adjustment": "market adjustment (whether the index's move is allowed for)",
	"ex price":          "the ex price (the open or the close)",
	"yield limit":       "the yield limit (how large a dividend may be)",
	"size limit":        "the size limit (how small a firm may be)",
	"security types":    "the security types (which are let in)",
}

func windowName(s dropoff.Spec) string {
	hour := string(s.ExPrice)
	if s.Horizon > 0 {
		hour = fmt.Sprint("day ", s.Horizon)
	}
	switch {
	case !s.MarketAdjust:
		return hour + ", no benchmark"
	case s.Benchmark == dropoff.Peers:
		return hour + ", peers"
	case s.Benchmark == dropoff.Accumulation:
		return hour + ", accumulation"
	}
	return hour + ", price index"
}

func between(low, high float64) string {
	if ratio.Format(low) == ratio.Format(high) {
		return ratio.Format(low)
	}
	return ratio.Format(low) + " to " + ratio.Format(high)
}

func span(r *gamma.Range) string { return between(r.Low, r.High) }

// counted writes a count with its noun, which takes an s in the plural.
func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return count.Format(float64(n)) + " " + noun + "s"
}

// listed joins names as "a, b and c".
func listed(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func roundDollars(v float64) string {
	if math.Abs(v) >= 1e7 {
		return message.NewPrinter(language.English).Sprintf("$%.1fm", v/1e6)
	}
	return dollars.Format(v)
}
