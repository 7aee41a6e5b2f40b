package source

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

var firmSchema = schema{
	allowsUnread: true,
	fields: []field{
		codeField.asRequired(),
		{name: "name", meanings: means(vocabulary.FirmName)},
		{name: "sector", meanings: means(vocabulary.Sector)},
		{name: "country", meanings: means(vocabulary.Country)},
		{name: "isin", meanings: means(vocabulary.ISIN)},
		typeField,
	},
}

var (
	derivative = regexp.MustCompile(`(?i)\b(options?|rights?)\b|warrants?\b`)
	share      = regexp.MustCompile(`(?i)^(fully paid )?(ordinary|common|stapled|units?|chess)\b`)
	// noValue is the placeholders that lists of firms use for a missing value. The ASX truncates its own.
	noValue  = regexp.MustCompile(`(?i)^(not applic(able)?|class(ification)? pend(ing)?|unclassified|unknown|none)$`)
	isinForm = regexp.MustCompile(`^[A-Z]{2}[A-Z\d]{9}\d$`)
)

func readFirms(s *scan) error {
	if !s.column("name").present() && !s.column("sector").present() &&
		!s.column("country").present() && !s.column("isin").present() {
		return s.refuse("there is no name, sector, country or isin column. The columns are %s. "+
			"To name one, such as the sector, %s", quoteAll(s.shape.Header.Filled()), s.options.useColumn("sector"))
	}
	securityType := s.column("security_type")
	known := map[string]market.Firm{}
	derivatives := 0
	err := s.each(func(r *cursor) bool {
		if described := r.text(securityType); derivative.MatchString(described) && !share.MatchString(described) {
			derivatives++
			return false
		}
		firm := market.Firm{
			Code:    r.code(r.column("code")),
			Name:    r.label(r.column("name")),
			Sector:  r.label(r.column("sector")),
			Country: r.country(r.column("country")),
			ISIN:    r.isin(r.column("isin")),
		}
		if r.ok() && firm == (market.Firm{Code: firm.Code}) {
			r.skipEmpty("nothing but a code", firm.Code)
			return false
		}
		if !r.ok() {
			return false
		}
		hasNewDetails := r.mergeFirm(known, firm)
		if !hasNewDetails {
			return false
		}
		s.out.Firms = append(s.out.Firms, evidence.Firm{Origin: r.origin(), Firm: firm})
		return true
	})
	if derivatives > 0 {
		s.report.describe(securityType, "to leave out "+plural(derivatives, "row")+" of options, rights and warrants")
	}
	return err
}

// mergeFirm adds a row's details to those known of its firm, and reports whether any was new. A row that contradicts an
// earlier one is marked as bad.
func (r *cursor) mergeFirm(known map[string]market.Firm, firm market.Firm) bool {
	before := known[firm.Code]
	merge := func(name, earlier, now string) string {
		if earlier != "" && now != "" && !strings.EqualFold(earlier, now) {
			r.fail(r.column(name), "%s has %q, but an earlier line gives it %q; keep one", firm.Code, now, earlier)
		}
		return cmp.Or(earlier, now)
	}
	after := market.Firm{
		Code:    firm.Code,
		Name:    merge("name", before.Name, firm.Name),
		Sector:  merge("sector", before.Sector, firm.Sector),
		Country: merge("country", before.Country, firm.Country),
		ISIN:    merge("isin", before.ISIN, firm.ISIN),
	}
	if !r.ok() {
		return false
	}
	if after == before {
		r.remark(warning.RepeatedRows, "")
	}
	known[firm.Code] = after
	return after != before
}

// label returns a cell's words, or "" where it says that there are none.
func (r *cursor) label(c *column) string {
	cell := strings.Join(strings.Fields(r.text(c)), " ")
	if table.Missing(cell) || table.Dash(cell) || noValue.MatchString(cell) || vocabulary.IsVendorError(cell) {
		return ""
	}
	return strings.Clone(cell)
}

func (r *cursor) isin(c *column) string {
	isin := strings.ToUpper(strings.ReplaceAll(r.label(c), " ", ""))
	switch {
	case isin == "":
	case !isinForm.MatchString(isin):
		r.fail(c, "%.60q is not an ISIN, which has two letters, nine letters or digits, and a digit", r.text(c))
	case !hasCheckDigit(isin):
		r.remark(warning.WrongCheckDigit, isin)
	}
	return isin
}

// hasCheckDigit applies Luhn's test to the digits, with A as 10 and Z as 35 (ISO 6166).
func hasCheckDigit(isin string) bool {
	var digits []byte
	for _, character := range isin {
		value, _ := strconv.ParseInt(string(character), 36, 0) // isinForm allows nothing else
		digits = strconv.AppendInt(digits, value, 10)
	}
	sum := 0
	for i, digit := range digits {
		value := int(digit - '0')
		if (len(digits)-i)%2 == 0 {
			value *= 2
		}
		sum += value/10 + value%10
	}
	return sum%10 == 0
}

func (r *cursor) country(c *column) string {
	cell := r.label(c)
	code, isKnown := countries()[countryKey(cell)]
	if cell != "" && !isKnown {
		r.fail(c, "%.60q is not a known country; write its ISO code, such as AU or NZ", cell)
	}
	return code
}

func countryKey(name string) string {
	key := strings.Join(vocabulary.Words(strings.ReplaceAll(name, "&", " and ")), "")
	return strings.TrimPrefix(key, "the")
}

// countries gives the two-letter code for each country's codes and English names, by countryKey.
var countries = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	names := display.English.Regions()
	for first := 'A'; first <= 'Z'; first++ {
		for second := 'A'; second <= 'Z'; second++ {
			region, err := language.ParseRegion(string([]rune{first, second}))
			if err != nil || !region.IsCountry() || region != region.Canonicalize() || names.Name(region) == "" {
				continue
			}
			for _, name := range []string{region.String(), region.ISO3(), names.Name(region)} {
				codes[countryKey(name)] = region.String()
			}
		}
	}
	for code, others := range map[string][]string{
		"AU": {"Aust"},
		"CN": {"People's Republic of China", "PRC"},
		"GB": {"UK", "Great Britain", "Britain", "England", "Scotland", "England and Wales"},
		"HK": {"Hong Kong"},
		"IE": {"Republic of Ireland"},
		"KR": {"Korea", "Republic of Korea"},
		"US": {"United States of America"},
		"VG": {"BVI", "Virgin Islands (British)"},
	} {
		for _, name := range others {
			codes[countryKey(name)] = code
		}
	}
	return codes
})
