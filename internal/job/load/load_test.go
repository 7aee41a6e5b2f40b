package load_test

import (
	"fmt"
	"testing"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/job/load"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/utilisation"
)

type dataset struct {
	*testing.T
	db *store.Store
}

func open(t *testing.T, url, name string) dataset {
	db := Must(store.Open(t.Context(), url, name))
	t.Cleanup(db.Close)
	return dataset{t, db}
}

func file(kind evidence.Kind, name, content string) load.Job {
	return load.Job{Kind: kind, File: table.FromBytes(name, []byte(content))}
}

func dividends(rows string) load.Job {
	return file(evidence.Dividends, "d.csv", "code,ex_date,amount,franking_pct\n"+rows)
}

func (d dataset) load(o source.Options, jobs ...load.Job) ([]outcome.File, error) {
	result, err := load.Run(d.Context(), d.db, filesOf(o, jobs...), load.Add, func() {})
	return result.Files, err
}

func filesOf(o source.Options, jobs ...load.Job) *load.Files {
	files := &load.Files{}
	for _, job := range jobs {
		job.Options = o
		files.Jobs = append(files.Jobs, job)
	}
	return files
}

func (d dataset) inputs() evidence.Inputs {
	return Must(d.db.Read(d.Context(), Must(d.db.Active(d.Context(), evidence.Kinds())))).Inputs()
}

func (d dataset) wantCash(want string) {
	d.Helper()
	cash := map[string]float64{}
	for _, dividend := range d.inputs().Market.Dividends {
		cash[dividend.Code+" "+dividend.ExDate.String()] += dividend.Cash
	}
	if got := fmt.Sprint(cash); got != "map["+want+"]" {
		d.Errorf("dividends are %s, want %s", got, want)
	}
}

func TestBatches(t *testing.T) {
	url, plain := pgtest.Database(t), source.Options{}
	t.Run("a later one supersedes, and a retraction undoes that", func(t *testing.T) {
		d := open(t, url, t.Name())
		first := dividends("CBA,2012-08-20,1,100\nCBA,2012-08-20,0.5,100\nANZ,2012-05-10,0.66,100")
		Must(d.load(plain, first))
		d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.5")
		second := Must(d.load(plain, dividends("CBA,2012-08-20,1.97,100")))[0]
		if again := Must(d.load(plain, first))[0]; again.Status != "unchanged" || len(d.inputs().Revised) != 1 {
			t.Errorf("the same content was %s; revised: %v", again.Status, d.inputs().Revised)
		}
		d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.97")
		Must(load.Retract(t.Context(), d.db, []int{second.ID}, "a test"))
		d.wantCash("ANZ 2012-05-10:0.66 CBA 2012-08-20:1.5")
		if kept := Must(d.db.Read(t.Context(), []evidence.Batch{second.Batch})); len(kept.Dividends) != 1 {
			t.Error("the retracted batch lost its rows")
		}
		other := open(t, url, "'; DROP TABLE gamma.batches; --")
		other.wantCash("")
		_, err := load.Retract(t.Context(), other.db, []int{second.ID}, "")
		Refused(t, err, "has no batch")
	})
	t.Run("prices supersede by code and date", func(t *testing.T) {
		d := open(t, url, t.Name())
		Must(d.load(plain, file(evidence.Prices, "a", "code,date,close\nCBA,2012-08-20,1\nCBA,2012-08-17,2"), file(evidence.Prices, "b", "code,date,close,volume\nCBA,2012-08-20,3,0")))
		if got := fmt.Sprint(d.inputs().Market.Prices); got != "map[CBA:[{2012-08-17 true 0 2} {2012-08-20 false 0 3}]]" {
			t.Error(got)
		}
		Near(t, "the view's rows", pgtest.Query[float64](t, url, "SELECT sum(close) FROM gamma.prices WHERE code = 'CBA' AND traded"), 3, 0)
	})
	t.Run("one bad file undoes the whole load", func(t *testing.T) {
		d := open(t, url, t.Name())
		jobs := []load.Job{dividends("XYZ,2012-08-20,1,100"), dividends("ABC,2012-08-20,1,100\nANZ,2012-05-10,1,140")}
		_, err := d.load(plain, jobs...)
		if Refused(t, err, "line 3"); pgtest.Query[int](t, url, "SELECT count(*) FROM gamma.dividends WHERE code = 'XYZ'") != 0 {
			t.Error("rows of the good file are left")
		}
		batch := Must(d.load(source.Options{SkipBadRows: true}, jobs...))[1]
		d.wantCash("ABC 2012-08-20:1 XYZ 2012-08-20:1")
		Contains(t, fmt.Sprint(Must(d.db.Rejected(t.Context(), batch.ID))), "{3 column", "140%", "[ANZ 2012-05-10 1 140]")
	})
	t.Run("content read again with other flags replaces itself", func(t *testing.T) {
		d := open(t, url, t.Name())
		Must(d.load(source.Options{DateOrder: "mdy"}, dividends("CBA,01/02/2012,1,100")))
		Must(d.load(source.Options{DateOrder: "dmy", Unit: "cents"}, dividends("CBA,01/02/2012,1,100")))
		d.wantCash("CBA 2012-02-01:0.01")
	})
	t.Run("equal files of two tickers are both loaded", func(t *testing.T) {
		d, content := open(t, url, t.Name()), "ex_date,amount,franking\n2012-08-20,1,100"
		for range 2 {
			Must(d.load(plain, file(evidence.Dividends, "CBA.csv", content), file(evidence.Dividends, "ANZ.csv", content)))
		}
		if d.wantCash("ANZ 2012-08-20:1 CBA 2012-08-20:1"); len(d.inputs().Batches) != 2 {
			t.Errorf("batches: %+v", d.inputs().Batches)
		}
	})
	t.Run("markets and indices never mix", func(t *testing.T) {
		simulated := func(mark string) load.Job {
			return file(evidence.Dividends, "s.csv", "code,ex_date,amount,franking,simulated\nZAAA,2012-08-20,1,100,"+mark)
		}
		d, made := open(t, url, t.Name()), open(t, url, "made up")
		Must(d.load(plain, dividends("CBA,2012-08-20,1,100"), file(evidence.Index, "i", "code,date,close\nXAO,2012-08-20,1")))
		_, err := d.load(plain, simulated("seed=1"))
		Refused(t, err, "real market")
		_, err = d.load(plain, file(evidence.Index, "j", "code,date,close\nXJO,2012-08-21,1"))
		Refused(t, err, "XAO and XJO")
		Must(made.load(plain, simulated("seed=1")))
		_, err = made.load(plain, simulated("seed=2"))
		Refused(t, err, "another simulation")
	})
	t.Run("the later edition wins whatever the order", func(t *testing.T) {
		d := open(t, url, t.Name())
		Must(d.load(plain, file(evidence.Tax, "new", "year,series,amount,edition\n2010-11,net_tax,2,2012-13"), file(evidence.Tax, "old", "year,series,amount,edition\n2010-11,net_tax,1,2011-12")))
		s := utilisation.NewStatistics(d.inputs().Tax)
		if amount, _ := s.Amount(utilisation.NetTax, 2010); amount != 2 || len(s.Revisions) != 1 || s.Revisions[0].Replaced.Source != "old" {
			t.Errorf("amount %v, revisions %+v", amount, s.Revisions)
		}
	})
	t.Run("the database refuses to change a row", func(t *testing.T) {
		conn := Must(pgx.Connect(t.Context(), url))
		for _, sql := range []string{"UPDATE gamma.dividends SET amount = 1", "DELETE FROM gamma.price_blocks", "TRUNCATE gamma.runs"} {
			_, err := conn.Exec(t.Context(), sql)
			Refused(t, err, "add-only")
		}
		OK(t, conn.Close(t.Context()))
	})
}
