package source

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

var fundLabels = []string{"Complying fund's franking credits tax offset", "Complying funds franking credit tax offset",
	"Credit: refundable franking credits"}

// atoLabels are those that each series has had. Where two cover a year, the first is used.
var atoLabels = map[utilisation.Series][]string{
	utilisation.RedeemedSMSF:        fundLabels,
	utilisation.RedeemedAPRAFunds:   fundLabels,
	utilisation.RedeemedIndividuals: {"Dividends - franking credit"},
	utilisation.RedeemedViaTrusts:   {"Share of franking credit from franked dividends"},
	utilisation.NetTax:              {"Net tax", "Net tax (old definition)"},
	utilisation.FrankedDividends:    {"Franked dividends paid", "Dividends paid - franked"},
	utilisation.CreditsReceived:     {"Franking credits"},
	utilisation.ClosingBalance:      {"Closing franking account balance", "Franking account balance"},
	utilisation.OpeningBalance:      {"Opening franking account balance"},
}

// atoEntity is a kind of workbook, known by a word of its title.
type atoEntity struct {
	name   string
	title  *regexp.Regexp
	series []utilisation.Series
}

func newEntity(name, title string, series ...utilisation.Series) atoEntity {
	return atoEntity{name: name, title: regexp.MustCompile(title), series: series}
}

var atoEntities = []atoEntity{
	newEntity("SMSFs", `(?i)smsf|self.managed`, utilisation.RedeemedSMSF),
	newEntity("APRA funds", `(?i)\bapra\b`, utilisation.RedeemedAPRAFunds),
	newEntity("individuals", `(?i)\bindividuals?\b`, utilisation.RedeemedIndividuals, utilisation.RedeemedViaTrusts),
	newEntity("companies", `(?i)\bcompan(y|ies)\b`, utilisation.NetTax, utilisation.FrankedDividends,
		utilisation.CreditsReceived, utilisation.ClosingBalance, utilisation.OpeningBalance),
}

var (
	atoTitle   = regexp.MustCompile(`(?i)taxation statistics\s*(\d{4}\s*[-–—]\s*\d+)?`)
	anyYear    = regexp.MustCompile(`\d{4}[-–—]\d+`)
	dollarUnit = regexp.MustCompile(`^(.*?) ?\$ ?(m|million|'000|000)?$`)
)

// labelKey drops case, punctuation and footnote digits.
func labelKey(label string) string {
	return strings.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return -1
		}
		return r
	}, strings.ToLower(label))
}

// atoAmount is one labelled dollar figure. A bad one matters only if its label is wanted.
type atoAmount struct {
	label   string
	year    market.IncomeYear
	line    int
	dollars float64
	bad     string
	blanks  int // among the industries that it sums
}

// readTax reads an ATO workbook as published, or else a tidy file.
func readTax(s *scan) error {
	titles, err := s.titles()
	if err != nil {
		return err
	}
	title := strings.Join(titles, " ")
	m := atoTitle.FindStringSubmatch(title)
	_, notTidy := s.locate(taxSchema)
	if m == nil || notTidy == nil { // a tidy file may cite its source in a title
		const published = `an ATO workbook (titled "Taxation statistics")`
		return explainLayout(s, inTable(taxSchema, readTidyTax)(s), published, titles)
	}
	edition, _ := incomeYear(m[1], true)
	// The first that the title names is its subject: another may follow, as in "APRA funds (excludes SMSFs)".
	var names []string
	subject := -1
	earliest := len(title)
	for i, entity := range atoEntities {
		names = append(names, entity.name)
		if at := entity.title.FindStringIndex(title); at != nil && at[0] < earliest {
			subject = i
			earliest = at[0]
		}
	}
	if subject < 0 {
		return s.refuse("its title must name one of %s, but it is %.150q", strings.Join(names, ", "), title)
	}
	s.report.Layout = "ATO Taxation Statistics " + strings.TrimSpace(edition.String()+" "+names[subject])
	return readATO(s, atoEntities[subject], edition)
}

// explainLayout adds, where a workbook was not even a tidy table, the publisher's layout that was looked for first.
func explainLayout(s *scan, err error, published string, titles []string) error {
	if err == nil || s.columns != nil || len(titles) == 0 {
		return err
	}
	return s.refuse("it is not %s: its titles are %s. Nor is it a plain table with a header row: %v",
		published, quoteAll(titles[:min(3, len(titles))]), err)
}

// readATO reads the first sheet that has every item. Later sheets repeat them in other detail.
func readATO(s *scan, entity atoEntity, edition market.IncomeYear) error {
	var refusal error
	for _, sheet := range s.sheets {
		s.sheet = sheet
		rows, err := s.wholeSheet()
		if err != nil {
			return err
		}
		amounts := yearsAcross(rows)
		partial := namedIndustry(rows)
		if amounts == nil {
			amounts = itemsAcross(rows)
			partial = missingIndustries(rows)
		}
		if amounts == nil {
			continue
		}
		s.out.Tax = nil
		s.report.Columns = nil
		s.warnings = nil
		s.report.Sheet = s.sheet
		missing, err := takeItems(s, entity, amounts, edition)
		isFund := slices.Equal(atoLabels[entity.series[0]], fundLabels) // whose tables are not split by industry
		if err == nil && partial != nil && !isFund {
			missing = true
			err = s.refuse("%v, so it is not the national total and must not replace that; "+
				"load the whole table, or give the totals as year, series, amount", partial)
		}
		s.report.Rows = len(s.out.Tax)
		if !missing {
			return err
		}
		refusal = cmp.Or(refusal, err)
	}
	s.sheet = s.sheets[len(s.sheets)-1]
	return cmp.Or(refusal,
		s.refuse(`no sheet has income years across with "$" rows, or one year's "$" items across with industries down`))
}

// takeItems reports whether it failed because an item is missing, which another sheet may have.
func takeItems(s *scan, entity atoEntity, amounts []atoAmount, edition market.IncomeYear) (missing bool, err error) {
	var labels []string
	byLabel := map[string][]atoAmount{}
	for _, a := range amounts {
		key := labelKey(a.label)
		byLabel[key] = append(byLabel[key], a)
		labels = append(labels, a.label)
		edition = max(edition, a.year) // a title may have no edition
	}
	for _, series := range entity.series {
		byYear := map[market.IncomeYear]atoAmount{}
		for _, label := range atoLabels[series] {
			for _, a := range byLabel[labelKey(label)] {
				switch earlier, has := byYear[a.year]; {
				case a.bad != "":
					return false, s.refuse("line %d, %q for %s: %q is not an amount", a.line, a.label, a.year, a.bad)
				case !has || earlier.dollars == 0:
					byYear[a.year] = a
				case labelKey(earlier.label) == labelKey(label) && earlier.dollars != a.dollars:
					return false, s.refuse("lines %d and %d are both %q, but differ for %s",
						earlier.line, a.line, a.label, a.year)
				}
			}
		}
		if len(byYear) == 0 && isRequired(series, edition) {
			if line := lineLabelled(s, atoLabels[series]); line > 0 {
				return true, s.refuse("line %d is labelled %q, but no dollar figures could be read for it; "+
					`each item needs a row with "$" in a column between its label and the years`, line, atoLabels[series][0])
			}
			return true, s.refuse("there are no dollar figures labelled %s; the nearest labels are %s",
				strings.Join(quoteEach(atoLabels[series]), " or "),
				quoteAll(suggest.Nearest(atoLabels[series][0], labels, 3)))
		}
		for _, year := range slices.Sorted(maps.Keys(byYear)) {
			a := byYear[year]
			if a.blanks > 0 {
				s.warn(warning.BlankIndustries, warning.Quoted("label", a.label), warning.Count("count", a.blanks))
			}
			s.out.Tax = append(s.out.Tax, evidence.Figure{
				Origin:  evidence.Origin{Batch: s.batch, Line: a.line},
				Series:  series,
				Year:    year,
				Edition: edition,
				Amount:  a.dollars,
			})
			used := Mapping{Field: string(series), Column: a.label}
			if !slices.Contains(s.report.Columns, used) {
				s.report.Columns = append(s.report.Columns, used)
			}
		}
	}
	return false, nil
}

// isRequired reports whether a workbook of that edition is refused if it lacks the series. Editions from before
// the franking rules of 2002 are taken for what they have, provided that is the tax and the franked dividends.
func isRequired(series utilisation.Series, edition market.IncomeYear) bool {
	const firstFullEdition market.IncomeYear = 2002
	isLaterItem := series == utilisation.CreditsReceived || series == utilisation.ClosingBalance
	return series != utilisation.OpeningBalance && (!isLaterItem || edition >= firstFullEdition)
}

// lineLabelled returns the first line of the current sheet that has one of the labels, or zero.
func lineLabelled(s *scan, labels []string) int {
	rows, _ := s.wholeSheet() // it has been read once already
	for _, row := range rows {
		for _, cell := range row.Cells[:min(labelColumns, len(row.Cells))] {
			if slices.ContainsFunc(labels, func(label string) bool { return labelKey(label) == labelKey(cell) }) {
				return row.Line
			}
		}
	}
	return 0
}

// add adds a cell, in the unit that follows its "$", and reports whether it held anything.
func (a *atoAmount) add(cell, unit string) bool {
	if table.Missing(cell) {
		return false
	}
	if n, err := table.ParseNumber(cell, '.'); err == nil {
		a.dollars += n.Times10(unitPowers[vocabulary.Unit("$"+unit)])
	} else if !table.Dash(cell) {
		a.bad = cell
	}
	return true
}

// yearsAcross reads Table 1: a label, a unit, and a column for each income year.
func yearsAcross(rows []table.Row) (amounts []atoAmount) {
	var years []market.IncomeYear
	label := ""
	labels, units := -1, -1
	for at, row := range rows {
		var own []market.IncomeYear
		for i, cell := range row.Cells {
			if year, ok := incomeYear(cell, true); ok {
				own = append(append(own, make([]market.IncomeYear, i-len(own))...), year)
			}
		}
		if len(own) > 2 {
			years = own
			firstYear := slices.IndexFunc(years, func(y market.IncomeYear) bool { return y != 0 })
			labels, units = labelAndUnitColumns(rows[at+1:], firstYear)
			continue
		}
		if labels < 0 {
			continue
		}
		label = cmp.Or(row.Cell(labels), label) // a merged cell has its text in the first row only
		unit := dollarUnit.FindStringSubmatch(row.Cell(units))
		for i, year := range years {
			if a := (atoAmount{label: label, year: year, line: row.Line}); unit != nil && unit[1] == "" && year != 0 &&
				a.add(row.Cell(i), unit[2]) {
				amounts = append(amounts, a)
			}
		}
	}
	return amounts
}

// labelAndUnitColumns finds, to the left of the years, the nearest column with a "$" and then the nearest with words.
// Some editions have empty columns, or footnote numbers, between them. Either is −1 if it is not found.
func labelAndUnitColumns(below []table.Row, firstYear int) (labels, units int) {
	below = below[:min(len(below), 1000)] // enough to tell, and the search is repeated for each row of years
	nearest := func(before int, holds func(cell string) bool) int {
		for column := before - 1; column >= 0; column-- {
			if slices.ContainsFunc(below, func(row table.Row) bool { return holds(row.Cell(column)) }) {
				return column
			}
		}
		return -1
	}
	units = nearest(firstYear, func(cell string) bool { return strings.HasPrefix(cell, "$") })
	labels = nearest(units, func(cell string) bool { return len(labelKey(cell)) > len("(a)") })
	return labels, units
}

// itemsAcross reads the industry table: one year, a column for each item, and no total row.
func itemsAcross(rows []table.Row) (amounts []atoAmount) {
	header := slices.IndexFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells, func(h string) bool { return strings.HasSuffix(h, " $") })
	})
	if header < 1 {
		return nil
	}
	years := anyYear.FindAllString(rows[0].Cell(0), -1)
	if len(years) == 0 || !slices.ContainsFunc(rows[header].Cells, func(h string) bool {
		return strings.Contains(labelKey(h), "industry")
	}) {
		return nil
	}
	year, ok := incomeYear(years[len(years)-1], true)
	for i, h := range rows[header].Cells {
		unit := dollarUnit.FindStringSubmatch(h)
		if unit == nil || !ok {
			continue
		}
		a := atoAmount{label: unit[1], year: year, line: rows[header].Line}
		filled := false
		for _, row := range rows[header+1:] {
			isTotal := slices.ContainsFunc(row.Cells[:min(labelColumns, len(row.Cells))], func(cell string) bool {
				return totalLabel.MatchString(cell) || labelKey(cell) == "allindustries"
			})
			switch {
			case isTotal || len(row.Cells) < len(rows[header].Cells)/2: // the latter is a note
			case a.add(row.Cell(i), unit[2]):
				filled = true
			default:
				a.blanks++
			}
		}
		if filled {
			amounts = append(amounts, a)
		}
	}
	return amounts
}
