package source

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/vocabulary"
	"example.com/gamma/warning"
)

// unreadColumns are the columns that match no field. They are still examined, because one of them could change the
// meaning of its row, whatever its heading: it may hold a currency, a type of dividend or a volume.
type unreadColumns struct {
	columns []*unreadColumn
	// subject is what the table's main amounts measure, so that a column with the currency of something else is ignored.
	subject     subject
	isAccounts  bool // so that the currency in which a firm reports is that of its amounts
	isHeadedAUD bool // the heading of that money says that it is in Australian dollars
}

// unreadColumn is a column that no field took.
type unreadColumn struct {
	index  int
	header string

	// What the survey found, among the cells that are not blank.
	filled            int
	numbers           int
	currencies        int
	payments          int // types of payment
	seen              map[string]cellClass
	isForeignExchange map[string]bool // by cell, in a column of exchanges

	isAboutFirmOrPlan bool // it names the firm, or describes its reinvestment plan
	// These four are columns of yes or no.
	isNotCashFlag   bool // its heading is such as "Cancelled"
	isEstimateFlag  bool // its heading is such as "Estimated"
	isConfirmedFlag bool // its heading is such as "Confirmed"
	isGrossFlag     bool // its heading is such as "Includes franking credit"
	isCurrency      bool // it gives the currency of its row
	isPaymentType   bool // it says what kind of payment its row is
	wasUsed         bool // a reader took a figure from it after all
}

// cellClass is what one cell of an unread column could be.
type cellClass struct {
	number   bool
	currency string
	cash     bool
	notCash  bool
	mentions string // another currency, within a longer text
	gross    bool
	addsCash bool   // it is a note of a further amount
	security string // a type other than ordinary shares
	said     description
}

var (
	currencyWords = regexp.MustCompile(`curr(\b|enc)|ccy|crncy|\bcur\b`)
	// These say what a column of currencies is the currency of.
	reportingWords = regexp.MustCompile(`report|financ|function|fundament|account`)
	homeWords      = regexp.MustCompile(`domicile|home`)
	tradingWords   = regexp.MustCompile(`price|trad|quot`)

	nameWords = regexp.MustCompile(
		`name|company|issuer|\b(security|stock|fund|sector|industry|code|ticker|symbol)$`,
	)
	paymentWords = regexp.MustCompile(`type|typ\b|kind|action|event|status|categor|nature|class`)
)

func newUnreadColumns(m match) unreadColumns {
	all := unreadColumns{isAccounts: m.schema.foreignField == accountSchema.foreignField}
	if i := slices.IndexFunc(m.columns, func(c *column) bool { return c.cellType == money && c.present() }); i >= 0 {
		all.subject = m.columns[i].subject
		all.isHeadedAUD = table.NamesAUD(m.columns[i].header)
	}
	for i, header := range m.shape.Header.Cells {
		if m.isFree(i) {
			u := &unreadColumn{index: i, header: header, seen: map[string]cellClass{}, isForeignExchange: map[string]bool{}}
			all.columns = append(all.columns, u)
		}
	}
	return all
}

func (u *unreadColumn) name() string { return cmp.Or(u.header, strconv.Itoa(u.index+1)) }

// classify caches its results, since such columns repeat a few words.
func (u *unreadColumn) classify(cell string) cellClass {
	if cell[0] >= '0' && cell[0] <= '9' && strings.Trim(cell, "0123456789.,") == "" {
		return cellClass{number: true}
	}
	class, known := u.seen[cell]
	if known {
		return class
	}
	const longest = 200
	start := cell[:min(longest, len(cell))]
	class = cellClass{
		number:   table.IsNumber(start),
		currency: table.CurrencyOf(start),
		cash:     vocabulary.IsCash(start),
		notCash:  vocabulary.IsNotCash(start),
		gross:    vocabulary.SaysGross(start),
		addsCash: vocabulary.NotesFurtherAmount(start),
		security: vocabulary.OtherSecurityIn(start),
		said:     describeWords(start),
	}
	if !isConvertedToAUD(vocabulary.Lower(start)) {
		class.mentions = table.ForeignCurrency(start)
	}
	const maxCached = 1 << 12
	if len(u.seen) < maxCached && len(cell) <= longest {
		u.seen[strings.Clone(cell)] = class
	}
	return class
}

func isYes(cell string) bool {
	return slices.Contains([]string{"y", "yes", "true", "t", "1", "x"}, strings.ToLower(cell))
}

// flagsEstimate reports whether a cell marks its row as an estimate, as "Y" does under "Estimated".
func (u *unreadColumn) flagsEstimate(cell string) bool {
	isStatus := strings.Contains(vocabulary.Lower(u.header), "status")
	isNo := slices.Contains([]string{"n", "no", "false", "f", "0"}, strings.ToLower(cell))
	switch {
	case u.isEstimateFlag && isYes(cell):
		return true
	case (u.isEstimateFlag || isStatus) && strings.EqualFold(cell, "e"):
		return true
	}
	return u.isConfirmedFlag && isNo
}

func (u *unreadColumn) saysGross(cell string) bool {
	return u.classify(cell).gross || (u.isGrossFlag && isYes(cell))
}

func (all unreadColumns) survey(row table.Row) {
	for _, u := range all.columns {
		cell := row.Cell(u.index)
		if table.Missing(cell) || table.Dash(cell) || u.filled >= surveyRows {
			continue
		}
		class := u.classify(cell)
		u.filled++
		switch {
		case class.number:
			u.numbers++
		case class.currency != "":
			u.currencies++
		case class.cash || class.notCash:
			u.payments++
		}
	}
}

// assignRoles decides what each column is for, from its heading and from what most of its cells are.
func (all unreadColumns) assignRoles() {
	for _, u := range all.columns {
		heading := vocabulary.Lower(u.header)
		holdsCurrencies := currencyWords.MatchString(heading) || 2*u.currencies > u.filled || u.filled == 0
		u.isCurrency = all.subject != anySubject && holdsCurrencies && !all.isAboutOtherMoney(heading)
		u.isAboutFirmOrPlan = nameWords.MatchString(heading) || vocabulary.AboutReinvestment(heading)
		u.isNotCashFlag = vocabulary.IsNotCash(heading)
		u.isEstimateFlag = vocabulary.SaysEstimate(heading)
		u.isConfirmedFlag = vocabulary.AsksIfConfirmed(heading)
		u.isGrossFlag = vocabulary.SaysGross(heading)
		u.isPaymentType = !u.isAboutFirmOrPlan && (paymentWords.MatchString(heading) || 2*u.payments > u.filled)
	}
}

func (all unreadColumns) isAboutOtherMoney(heading string) bool {
	switch {
	case all.isAccounts:
		return tradingWords.MatchString(heading) || homeWords.MatchString(heading)
	case reportingWords.MatchString(heading) || homeWords.MatchString(heading):
		return true
	case all.subject == ofDividends:
		return tradingWords.MatchString(heading)
	}
	return strings.Contains(heading, "div") || strings.Contains(heading, "dvd")
}

func (all unreadColumns) hasCurrencies() bool {
	return slices.ContainsFunc(all.columns, func(u *unreadColumn) bool { return u.isCurrency && u.currencies > 0 })
}

// checkCurrency marks the row bad if any column puts it in another currency.
func (r *cursor) checkCurrency(named *column) {
	if !r.needsAUD() {
		return
	}
	const problem = "the currency is %q, not AUD; convert the amount first, or %s"
	cell := r.text(named)
	if named.present() && cell != table.AUD && cell != "$" && table.CurrencyOf(cell) != table.AUD {
		r.fail(named, problem, cell, r.options.adviseCurrency())
	}
	for _, u := range r.unread.columns {
		cell := r.row.Cell(u.index)
		if !u.isCurrency || cell == "" || r.unread.isHeadedAUD {
			continue
		}
		if currency := u.currencyOf(cell); currency != "" && currency != table.AUD {
			r.failAt(u.name(), fmt.Sprintf(problem, cell, r.options.adviseCurrency()))
		}
	}
}

// currencyOf returns the code that a cell of a column of currencies gives, or "".
func (u *unreadColumn) currencyOf(cell string) string {
	if table.Missing(cell) {
		return ""
	}
	currency := u.classify(cell).currency
	if currency == "" && u.currencies > 0 && isThreeLetters(cell) {
		return cell
	}
	return currency
}

func isThreeLetters(cell string) bool {
	return len(cell) == 3 && strings.Trim(cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// reportUnread lists the columns that were not read, and those that were only checked.
func (t *dataTable) reportUnread() {
	t.report.Unread = slices.Clone(t.shape.Unread)
	for _, index := range t.ignored {
		t.report.Unread = append(t.report.Unread, t.shape.Header.Cell(index))
	}
	for _, u := range t.unread.columns {
		switch {
		case u.isCurrency && u.currencies > 0 && !t.unread.isHeadedAUD:
			t.report.Columns = append(t.report.Columns, Mapping{Field: "currency", Column: u.name()})
		case u.isPaymentType && u.payments > 0 && t.unread.subject == ofDividends:
			t.report.Columns = append(t.report.Columns, Mapping{Field: dividendTypeField.name, Column: u.name()})
		case u.header != "" || u.filled > 0:
			t.report.Unread = append(t.report.Unread, u.name())
		}
	}
}

// warnOfVolume warns where there is no volume column, but an unknown one that could be it.
func (t *dataTable) warnOfVolume() {
	var unknown []string
	for _, u := range t.unread.columns {
		isRowNumber := u.index == 0 && u.header == ""
		isKnown := isAdjusted(u.header) ||
			vocabulary.Means(u.header, vocabulary.Aside, vocabulary.Close, vocabulary.Cap, vocabulary.Date)
		if 2*u.numbers > u.filled && !isRowNumber && !isKnown {
			unknown = append(unknown, u.name())
		}
	}
	if unknown != nil {
		t.warn(warning.NoVolumes, warning.Text("columns", quoteAll(unknown)),
			t.options.remedy(advice.Column("volume", advice.AnyColumn)))
	}
}
