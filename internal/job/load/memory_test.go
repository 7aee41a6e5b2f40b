package load_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	. "example.com/gamma/internal/support/testkit"
)

// slowPrices is a file that takes far longer to read than one of a line or two.
func slowPrices(last string) string {
	var text strings.Builder
	text.WriteString("code,date,close\n")
	for i := range 20_000 {
		fmt.Fprintf(&text, "F%04d,2012-08-%d,1.5\n", i/20, 10+i%20)
	}
	return text.String() + last
}

func TestFilesAreTakenInOrderHoweverTheyFinish(t *testing.T) {
	const revision = "code,date,close\nCBA,2012-08-20,3"
	set, _, err := load.InMemory(t.Context(), &load.Files{Jobs: []load.Job{
		file(evidence.ExchangeRates, "rates", "date,currency,rate\n2012-08-17,USD,1.04"),
		file(evidence.Dividends, "usd", "code,ex_date,amount,franking_pct,currency\nCBA,2012-08-20,0.62,100,USD"),
		file(evidence.Prices, "slow", slowPrices("CBA,2012-08-20,2")),
		file(evidence.Prices, "revision", revision),
		file(evidence.Prices, "repeat", revision),
		file(evidence.Index, "index", "date,close\n2012-08-20,4000.5"),
	}})
	OK(t, err)
	var batches []string
	for _, b := range set.Batches {
		batches = append(batches, fmt.Sprint(b.ID, " ", b.Name))
	}
	Equal(t, "batches", batches, []string{"1 rates", "2 usd", "3 slow", "4 revision", "5 index"})
	Equal(t, "the close in force", set.Inputs().Market.Prices["CBA"][0].Close, 3.0)
	Equal(t, "its origin", set.WithAllRows().Prices[20_001].Origin, evidence.Origin{Batch: 4, Line: 2})
	Equal(t, "the index's origin", set.Index[0].Origin, evidence.Origin{Batch: 5, Line: 2})
}

func TestTheFirstBadFileIsTheOneNamed(t *testing.T) {
	_, _, err := load.InMemory(t.Context(), &load.Files{Jobs: []load.Job{
		file(evidence.Prices, "slow", slowPrices("CBA,2012-08-20,-2")),
		file(evidence.Prices, "quick", "code,date,close\nCBA,2012-08-20,-3"),
	}})
	Refused(t, err, "slow line 20002")
}

func TestOneKindKeepsItsBatchNumber(t *testing.T) {
	const bars = "date,close\n2012-08-20,3.5"
	files := filesOf(source.Options{},
		file(evidence.Dividends, "unread", "not a table"),
		file(evidence.Prices, "CBA.csv", bars),
		file(evidence.Prices, "NAB.csv", bars),
		file(evidence.Prices, "copy/NAB.csv", bars),
		file(evidence.Index, "index", "date,close\n2012-08-20,4000.5"),
	)
	OK(t, files.Only([]evidence.Kind{evidence.Index}))
	set, _, err := load.InMemory(t.Context(), files)
	OK(t, err)
	Equal(t, "the index's batch", set.Index[0].Batch, 4)
}
