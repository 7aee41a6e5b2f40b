package source

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/support/suggest"
	"example.com/gamma/market"
	"example.com/gamma/utilisation"
	"example.com/gamma/warning"
)

var fundLabels = []string{"Complying fund's franking credits tax offset", "Complying funds franking credit tax offset",
	"Credit: refundable franking credits"}

// atoLabels are the labels that the ATO has used for each series. If two cover the same year, the first is used.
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

// atoEntity is the type of taxpayer that a workbook is about, which is recognised from its title.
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

// atoAmount is one labelled dollar figure. A cell that cannot be read is an error only if its label is needed.
type atoAmount struct {
	label   string
	year    market.IncomeYear
	line    int
	dollars float64
	badCell string
	blanks  int // among the industries that it sums
}

// readTax reads an ATO workbook as published, or else a tidy file.
func readTax(s *scan) error {
	titles, err := s.titles()
	if err != nil {
		return err
	}
	title := strings.Join(titles, " ")
	match := atoTitle.FindStringSubmatch(title)
	_, tidyErr := s.locate(taxSchema)
	if match == nil || tidyErr == nil { // a tidy file may cite its source in a title
		const published = `an ATO workbook (titled "Taxation statistics")`
		return explainLayout(s, inTable(taxSchema, readTidyTax)(s), published, titles)
	}
	edition, _ := incomeYear(match[1], true)
	// The subject is the first entity in the title. Another may follow, as in "APRA funds (excludes SMSFs)".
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

// explainLayout adds to the error for a workbook that is not a tidy table, to say that it is not in the publisher's
// layout either.
func explainLayout(s *scan, err error, published string, titles []string) error {
	if err == nil || s.columns != nil || len(titles) == 0 {
		return err
	}
	return s.refuse("it is not %s: its titles are %s. Nor is it a plain table with a header row: %v",
		published, quoteAll(titles[:min(3, len(titles))]), err)
}

// readATO reads the first sheet that has every item. Later sheets repeat them in other detail.
func readATO(s *scan, entity atoEntity, edition market.IncomeYear) error {
	var firstErr error
	for _, sheet := range s.sheets {
		s.sheet = sheet
		rows, err := s.wholeSheet()
		if err != nil {
			return err
		}
		amounts := readYearsAcross(rows)
		coverageErr := checkNotOneIndustry(rows)
		if amounts == nil {
			amounts = readItemsAcross(rows)
			coverageErr = checkEveryIndustry(rows)
		}
		if amounts == nil {
			continue
		}
		s.out.Tax = nil
		s.report.Columns = nil
		s.warnings = nil
		s.report.Sheet = s.sheet
		missing, err := readItems(s, entity, amounts, edition)
		isFund := slices.Equal(atoLabels[entity.series[0]], fundLabels) // whose tables are not split by industry
		if err == nil && coverageErr != nil && !isFund {
			missing = true
			err = s.refuse("%v, so it is not the national total and must not replace that; "+
				"load the whole table, or give the totals as year, series, amount", coverageErr)
		}
		s.report.Rows = len(s.out.Tax)
		if !missing {
			return err
		}
		firstErr = cmp.Or(firstErr, err)
	}
	s.sheet = s.sheets[len(s.sheets)-1]
	return cmp.Or(firstErr,
		s.refuse(`no sheet has income years across with "$" rows, or one year's "$" items across with industries down`))
}

// readItems adds the entity's series to the records. missing is true if the error is that an item is absent, in which
// case another sheet may have it.
func readItems(s *scan, entity atoEntity, amounts []atoAmount, edition market.IncomeYear) (missing bool, err error) {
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
				earlier, isSeen := byYear[a.year]
				switch {
				case a.badCell != "":
					return false, s.refuse("line %d, %q for %s: %q is not an amount", a.line, a.label, a.year, a.badCell)
				case !isSeen || earlier.dollars == 0:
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

// isRequired reports whether a workbook of that edition is refused if it lacks the series. An edition from before
// the franking rules of 2002 needs only the tax and the franked dividends.
func isRequired(series utilisation.Series, edition market.IncomeYear) bool {
	const firstFullEdition market.IncomeYear = 2002
	switch series {
	case utilisation.OpeningBalance:
		return false
	case utilisation.CreditsReceived, utilisation.ClosingBalance:
		return edition >= firstFullEdition
	}
	return true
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
