package source_test

import (
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	. "example.com/gamma/internal/support/testkit"
)

type listCase struct {
	name, content         string
	options               source.Options
	want, warned, refused string
}

func checkLists(t *testing.T, kind evidence.Kind, cases map[string]listCase) {
	for title, c := range cases {
		t.Run(title, func(t *testing.T) {
			got, warnings, err := read(kind, c.name+".csv", c.content, c.options)
			if c.refused != "" {
				Refused(t, err, c.refused)
				return
			}
			OK(t, err)
			Equal(t, "records", strings.ReplaceAll(strings.Join(strings.Fields(got), " "), " ;", ";"), c.want)
			if c.warned == "" && len(warnings) > 0 {
				t.Errorf("a clean file has the warnings %q", warnings)
			}
			Contains(t, strings.Join(warnings, "\n"), c.warned)
		})
	}
}

func TestExchangeRatesAreReadTheRightWayUp(t *testing.T) {
	const usd = "2015-03-02 USD 0.8"
	const upsideDown = "2015-03-02,1.25\n2015-03-03,1.26\n2015-03-04,1.27\n2015-03-05,1.28\n2015-03-06,1.29\n"
	long := func(currency, rate string) string { return "date,currency,rate\n2015-03-02," + currency + "," + rate }
	checkLists(t, evidence.ExchangeRates, map[string]listCase{
		"plain":             {content: long("usd", "0.8"), want: usd},
		"a pair":            {content: long("AUD/USD", "0.8"), want: usd},
		"an inverse pair":   {content: long("USDAUD=X", "1.25"), want: usd, warned: "inverted"},
		"a cross rate":      {content: long("NZD/USD", "0.8"), refused: "neither a currency"},
		"no currency":       {content: long("ABC", "0.8"), refused: "neither a currency"},
		"zero":              {content: long("USD", "0"), refused: "not an exchange rate"},
		"in cents":          {content: long("USD", "80"), want: "2015-03-02 USD 80", warned: "outside the historical range"},
		"two for a day":     {content: long("USD", "0.8\n2015-03-02,USD,0.7"), refused: "keep one"},
		"an index":          {content: long("USD", "0.8\n2015-03-02,TWI,64"), want: usd, warned: "TWI"},
		"base and quote":    {content: "date,from,to,rate\n2015-03-02,USD,AUD,1.25", want: usd, warned: "inverted"},
		"units per AUD":     {content: "date,currency,Units per A$\n2015-03-02,USD,0.8", want: usd},
		"AUD per unit":      {content: "date,currency,AUD per unit\n2015-03-02,USD,1.25", want: usd, warned: "inverted"},
		"by a title":        {content: "A$ per unit of currency\n" + long("USD", "1.25"), want: usd, warned: "inverted"},
		"a column each":     {content: "Date,USD,AUDNZD\n2015-03-02,0.8,1.04\n2015-03-03,CLOSED,", want: usd + "; 2015-03-02 NZD 1.04"},
		"a currency twice":  {content: "Date,USD,AUDUSD\n2015-03-02,0.8,0.7", refused: "--ignore"},
		"a dealer's":        {content: "Date,USD/AUD\n2015-03-02,1.25", want: usd, warned: "inverted"},
		"an economist's":    {content: "Date,USD/AUD\n2015-03-02,0.8", want: usd, warned: "plausible only that way"},
		"either, at parity": {content: "Date,USD/AUD\n2012-03-02,1.05", refused: "values do not show"},
		"upside down":       {content: "Date,USD\n" + upsideDown, refused: `"AUD per USD"`},
		"by its name":       {name: "AUDUSD=X", content: "Date,Open,Close\n2015-03-02,0.7,0.8", want: usd},
		"by a flag":         {content: "date,rate\n2015-03-02,0.8", options: source.Options{Code: "USD"}, want: usd},
		"by nothing":        {content: "date,rate\n2015-03-02,0.8", refused: "no currency column"},
		"the Reserve Bank's": {
			content: "F11.1 EXCHANGE RATES\nTitle,A$1=USD,Trade-weighted Index,A$1=SDR\nUnits,USD,Index,SDR\n\n" +
				"Publication date,31-Oct-2025,31-Oct-2025,31-Oct-2025\nSeries ID,FXRUSD,FXRTWI,FXRSDR\n02-Mar-2015,0.8,64,0.5",
			want: usd,
		},
	})
}

func TestCodeChangesAreRead(t *testing.T) {
	const plain, want = "old_code,new_code,date\nAAA,bbb.ax,2011-05-20\n", "AAA BBB 2011-05-20"
	const merged = "As of*,Old details,,New details,\n"
	const rows = "20/05/2011,AAA ,A Ltd,BBB,B Ltd\n21/05/2011,CCC,C Ltd,CCC ,D Ltd"
	checkLists(t, evidence.CodeChanges, map[string]listCase{
		"plain":            {content: plain, want: want},
		"merged headings":  {content: merged + rows, want: want},
		"two rows of them": {content: merged + ",Code,Company name,Code,Company name\n" + rows, want: want},
		"repeated":         {content: plain + "AAA,BBB,2011-05-20", want: want, warned: "counted once"},
		"delisted":         {content: plain + "CCC,,2011-05-20", want: want, warned: "no new code"},
		"two new codes":    {content: plain + "AAA,CCC,2011-05-20", refused: "becomes BBB"},
		"only names":       {content: "old_code,new_code,date\nAAA,AAA,2011-05-20", refused: "no change of code"},
	})
}

func TestFirmsAreRead(t *testing.T) {
	checkLists(t, evidence.Firms, map[string]listCase{
		"countries": {
			content: "Ticker,Domicile\nAAA,New Zealand\nBBB,aus\nCCC,U.S.A.\nDDD,UK\nEEE,Papua New Guinea\nFFF,de",
			want:    "AAA NZ; BBB AU; CCC US; DDD GB; EEE PG; FFF DE",
		},
		"no country":    {content: "code,country\nAAA,Narnia", refused: "not a known country"},
		"no sector":     {content: "code,name,GICS industry group\nAAA,A Ltd,Not Applic", want: "AAA A Ltd"},
		"an option":     {content: "code,Security type,ISIN\nAAA,ORDINARY,US0378331005\nAAA,OPTION,", want: "AAA US0378331005"},
		"no ISIN":       {content: "code,isin\nAAA,US03783310", refused: "not an ISIN"},
		"a slip in one": {content: "code,isin\nAAA,US0378331006", want: "AAA US0378331006", warned: "check digit"},
		"two sectors":   {content: "code,sector\nAAA,Banks\nAAA,Energy", refused: "keep one"},
		"only codes":    {content: "code,size\nAAA,1", refused: "--map sector=COLUMN"},
	})
}
