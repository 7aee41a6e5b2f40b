package source

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/layout"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
)

// openExchangeRates finds the table, and returns its columns of rates.
func openExchangeRates(t *dataTable) ([]rateColumn, error) {
	long, longErr := t.locate(exchangeRateSchema)
	if longErr != nil || !long.column("quoted_currency").present() {
		found, err := openQuotedColumns(t)
		if found != nil || err != nil {
			return found, err
		}
	}
	if err := t.open(exchangeRateSchema); err != nil {
		return nil, err
	}
	rate := rateColumn{column: t.column("rate")}
	rate.quote, _ = parseQuote(rate.header)
	rate.direction = cmp.Or(rate.direction, titleDirection(t.shape.Titles))
	if t.column("quoted_currency").present() || rate.currency != "" {
		return []rateColumn{rate}, nil
	}
	name, _, _ := strings.Cut(filepath.Base(t.book.Name), ".")
	named, _ := parseQuote(cmp.Or(t.options.Code, name))
	if named.currency == "" {
		return nil, t.refuse("there is no currency column. The columns are %s. If the file is for one currency, %s. "+
			"If a column holds the currencies, %s",
			quoteAll(t.shape.Header.Filled()), t.options.use(advice.Code.To("USD")), t.options.useColumn("currency"))
	}
	t.fixedCode = vocabulary.IndexName(t.options.Code)
	t.report.describe(rate.column, named.currency+" in every row")
	rate.currency = named.currency
	rate.direction = cmp.Or(rate.direction, named.direction)
	return []rateColumn{rate}, nil
}

var (
	titleInAUD  = regexp.MustCompile(`(?i)(\baud|\ba\$|australian dollars?) (per|for)\b`)
	titlePerAUD = regexp.MustCompile(`(?i)\b(per|for) (one |1 ?)?(aud|a\$|australian dollar)`)
)

func titleDirection(titles []table.Row) direction {
	for _, title := range titles {
		text := strings.Join(title.Filled(), " ")
		switch {
		case titlePerAUD.MatchString(text):
			return perAUD
		case titleInAUD.MatchString(text):
			return inAUD
		}
	}
	return unstated
}

// openQuotedColumns opens a table whose headings say what its rates are. It returns nil if there is none.
func openQuotedColumns(t *dataTable) ([]rateColumn, error) {
	var chosen match
	var opened []rateColumn
	for _, sheet := range t.sheets {
		rows, err := t.book.Head(sheet, layout.HeadRows)
		if err != nil {
			return nil, err
		}
		m, found := matchQuotes(layout.Head{Rows: rows, Epoch: t.book.Epoch, Text: t.book.Separator != 0}, t.options)
		if found == nil {
			continue
		}
		if opened != nil {
			return nil, t.refuse("the sheet %q also has exchange rates; to choose one, %s",
				sheet, t.options.useOneOf(advice.Sheet, chosen.foundIn, sheet))
		}
		t.sheet = sheet
		if !m.fits() {
			return nil, t.refuse("%s", m.explain(t.options))
		}
		chosen = m
		chosen.foundIn = sheet
		opened = found
	}
	if opened == nil {
		return nil, nil
	}
	return opened, t.useMatch(chosen)
}

// matchQuotes takes as the header the row, above the first data, that names the most rates.
func matchQuotes(head layout.Head, o Options) (match, []rateColumn) {
	first := slices.IndexFunc(head.Rows, func(row table.Row) bool {
		return head.IsData(row) && !strings.EqualFold(row.Cell(0), "Publication date")
	})
	var header table.Row
	quotes := map[int]quote{}
	for i, row := range head.Rows[:max(first, 0)] {
		own := quotesIn(row, o)
		isTitle := i < first-1 && len(row.Filled()) < len(head.Rows[first].Filled()) && len(own) == 1 &&
			!strings.EqualFold(row.Cell(0), "Title")
		if len(own) > len(quotes) && !isTitle && !strings.HasSuffix(row.Cell(0), ":") {
			header = row
			quotes = own
		}
	}
	if _, isMapped := o.Map["rate"]; len(quotes) == 0 || isMapped {
		return match{}, nil
	}
	shape := head.Long(first - 1)[0]
	if header.Line != shape.Header.Line { // the Reserve Bank has rows of notes between
		shape.Header = header
		shape.Description = fmt.Sprintf("header on line %d", header.Line)
	}
	quotes = quotesIn(shape.Header, o)
	search := finder{options: o, mapped: map[string]string{}}
	search.schema.fields = []field{dateField, simulatedField}
	search.schema.harmless = vocabulary.HarmlessBesideExchangeRates
	maps.Copy(search.mapped, o.Map)
	if search.mapped["date"] == "" && head.Epoch.IsDate(head.Rows[first].Cell(0)) {
		search.mapped["date"] = "1"
	}
	for _, index := range slices.Sorted(maps.Keys(quotes)) {
		name := cmp.Or(quotes[index].currency, "rate")
		if search.mapped[name] != "" {
			problem := fmt.Sprintf("two columns give %s; to leave one out, %s", name, o.adviseIgnoring(strconv.Itoa(index+1)))
			return match{problems: []string{problem}}, []rateColumn{}
		}
		if name == "rate" {
			search.schema.fields = append(search.schema.fields, quotedField.asRequired())
			search.mapped[quotedField.name] = o.Map["currency"]
		}
		search.mapped[name] = strconv.Itoa(index + 1)
		search.schema.fields = append(search.schema.fields, numberField(name))
	}
	maps.DeleteFunc(search.mapped, func(_, column string) bool { return column == "" })
	m := search.match(shape)
	var found []rateColumn
	for _, index := range slices.Sorted(maps.Keys(quotes)) {
		c := rateColumn{column: m.column(cmp.Or(quotes[index].currency, "rate")), quote: quotes[index]}
		c.direction = cmp.Or(c.direction, titleDirection(shape.Titles))
		found = append(found, c)
	}
	return m, found
}

// quotesIn returns, by column, the headings of a row that name rates and that --ignore does not name.
func quotesIn(row table.Row, o Options) map[int]quote {
	quotes := map[int]quote{}
	for i, cell := range row.Cells {
		q, isQuote := parseQuote(cell)
		isIgnored := slices.ContainsFunc(o.Ignore, func(name string) bool { return columnNamed(row, name) == i })
		if isQuote && !isIgnored && len(row.Filled()) > 1 {
			quotes[i] = q
		}
	}
	return quotes
}
