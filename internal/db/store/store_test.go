package store_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
	"example.com/gamma/market"
	"example.com/gamma/sql/migrations"
)

func open(t *testing.T, url, dataset string) *store.Store {
	db := Must(store.Open(t.Context(), url, dataset))
	t.Cleanup(db.Close)
	return db
}

// addBatch loads the records that fill makes for the batch's number.
func addBatch(t testing.TB, db *store.Store, kind evidence.Kind, fill func(id int, records *evidence.Records)) (b evidence.Batch) {
	t.Helper()
	OK(t, db.Load(t.Context(), func(l *store.Load) error {
		var records evidence.Records
		b = evidence.Batch{ID: Must(l.NextBatch(t.Context())), Kind: kind, Name: string(kind) + ".csv", Warnings: []string{}}
		fill(b.ID, &records)
		b.Rows = records.Frame(kind).Len()
		return errors.Join(l.Copy(t.Context(), kind, &records), l.Add(t.Context(), b, nil))
	}))
	return b
}

// distinctRows fills every column of any kind, with another value in each row.
func distinctRows(kind evidence.Kind, rows int) func(int, *evidence.Records) {
	return func(id int, records *evidence.Records) {
		f := records.Frame(kind)
		for row := range rows {
			for i, c := range f.Columns {
				switch {
				case c.Name == "batch":
					*c.Whole = id
				case c.Name == "underlying":
					*c.Text = "share"
				case c.Text != nil:
					*c.Text = fmt.Sprintf("θ'\"\\\t%d %d", row, i)
				case c.Whole != nil:
					*c.Whole = 2000 + row + i
				case c.Flag != nil:
					*c.Flag = (row+i)%2 == 0
				case c.Date != nil:
					*c.Date = market.NewDate(1999, 12, 1) + market.Date(row+i)
				case row == 1 && (c.Name == "spot" || c.Name == "opening" || c.Name == "accumulation"):
					*c.Number = math.NaN()
				default:
					*c.Number = 1 / float64(3+row+i)
				}
			}
			f.Append()
		}
	}
}

func ratesBatch(t *testing.T, db *store.Store) evidence.Batch {
	return addBatch(t, db, evidence.Rates, distinctRows(evidence.Rates, 2))
}

func TestEveryKindIsReadScannedAndCopiedAsItWasStored(t *testing.T) {
	db := open(t, pgtest.Database(t), "default")
	const rows = 5000 // more than one block, and more than one part of a scan
	for _, kind := range evidence.Kinds() {
		b := addBatch(t, db, kind, distinctRows(kind, rows))
		var want evidence.Records
		distinctRows(kind, rows)(b.ID, &want)
		if Must(db.Read(t.Context(), []evidence.Batch{b})).Digest(kind) != want.Digest(kind) {
			t.Errorf("%s: the rows that were read differ from those stored", kind)
		}
		var copied int
		OK(t, db.Load(t.Context(), func(l *store.Load) error {
			copied = Must(l.NextBatch(t.Context()))
			return l.CopyBatches(t.Context(), kind, []int{b.ID}, []int{copied})
		}))
		wanted := evidence.Checksums{}
		wanted.Add(kind, &want)
		scanned := evidence.Checksums{}
		OK(t, db.Scan(t.Context(), kind, []int{b.ID, copied})(func(r *evidence.Records) { scanned.Add(kind, r) }))
		Equal(t, string(kind), scanned, evidence.Checksums{b.ID: wanted[b.ID], copied: wanted[b.ID]})
	}
}

func TestAFailedLoadLeavesNothing(t *testing.T) {
	url := pgtest.Database(t)
	db := open(t, url, "default")
	kept := ratesBatch(t, db)
	err := db.Load(t.Context(), func(l *store.Load) error {
		var records evidence.Records
		distinctRows(evidence.Rates, 3)(Must(l.NextBatch(t.Context())), &records)
		OK(t, l.Copy(t.Context(), evidence.Rates, &records))
		OK(t, l.Retract(t.Context(), kept.ID, "too soon"))
		return errors.New("a bad file")
	})
	Refused(t, err, "a bad file")
	Equal(t, "rows", pgtest.Query[int](t, url, "SELECT count(*) FROM gamma.rates"), 2)
	Equal(t, "active batches", len(Must(db.Active(t.Context(), evidence.Kinds()))), 1)
}

func TestDatasetsDoNotSeeEachOther(t *testing.T) {
	url := pgtest.Database(t)
	ours := open(t, url, "ours")
	theirs := open(t, url, "theirs")
	b := addBatch(t, ours, evidence.ExchangeRates, distinctRows(evidence.ExchangeRates, 1))
	ratesBatch(t, theirs)
	Equal(t, "datasets", Must(ours.Datasets(t.Context())), []string{"ours", "theirs"})
	Equal(t, "our currencies", len(Must(ours.Currencies(t.Context()))), 1)
	Equal(t, "their currencies", len(Must(theirs.Currencies(t.Context()))), 0)
	_, err := theirs.Batch(t.Context(), b.ID)
	Refused(t, err, `"theirs" has no batch`)
	for _, id := range []int{b.ID, 1 << 40} {
		Refused(t, theirs.Load(t.Context(), func(l *store.Load) error { return l.Retract(t.Context(), id, "") }), "has no batch")
	}
}

func TestARunIsRecordedUnderTheNumberAndTimeReservedForIt(t *testing.T) {
	url := pgtest.Database(t)
	db := open(t, url, "default")
	b := ratesBatch(t, db)
	draft := store.Run{Study: "s", Batches: []int{b.ID}, Settings: "{}", Summary: "{}", Result: `{"b": 1.50,  "a": "θ"}`, EventsCSV: "a\r\n"}
	first := Must(db.ReserveRun(t.Context(), draft))
	second := Must(db.ReserveRun(t.Context(), draft))
	Equal(t, "runs before any is recorded", len(Must(db.Runs(t.Context()))), 0)
	const inTransaction = "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'"
	Equal(t, "open transactions", pgtest.Query[int](t, url, inTransaction), 0)
	OK(t, db.RecordRun(t.Context(), second))
	OK(t, db.RecordRun(t.Context(), first))
	Equal(t, "the first run", Must(db.Run(t.Context(), first.ID)), first)
	Equal(t, "the newest run", Must(db.Runs(t.Context()))[0].ID, second.ID)
	_, err := db.Run(t.Context(), second.ID+1)
	Refused(t, err, "there is no run")

	OK(t, db.Load(t.Context(), func(l *store.Load) error { return l.Retract(t.Context(), b.ID, "wrong") }))
	ratesBatch(t, db)
	used := Must(open(t, url, "another").BatchesOf(t.Context(), first))
	if len(used) != 1 || used[0].ID != b.ID || used[0].Retraction != "wrong" {
		t.Errorf("the run's batches are %+v", used)
	}
}

// waitUntilAlone returns once the server has ended every other session of the database.
func waitUntilAlone(t *testing.T, url string) {
	const others = `SELECT count(*) FROM pg_stat_activity
		WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`
	for deadline := time.Now().Add(time.Minute); pgtest.Query[int](t, url, others) > 0; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the idle session was never ended")
		}
	}
}

func TestAConnectionThatTheServerEndsIsReopened(t *testing.T) {
	url := pgtest.Database(t)
	if pgtest.Query[int](t, url, "SELECT count(*) FROM pg_settings WHERE name = 'idle_session_timeout'") == 0 {
		Skip(t, "idle_session_timeout came with Postgres 14")
	}
	b := ratesBatch(t, open(t, url, "default"))
	pgtest.Exec(t, url, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
		WHERE datname = current_database() AND backend_type = 'client backend' AND pid <> pg_backend_pid()`)
	db := open(t, url+"&idle_session_timeout=400", "default")
	waitUntilAlone(t, url)
	Equal(t, "rates", len(Must(db.Read(t.Context(), []evidence.Batch{b})).Rates), 2)
	waitUntilAlone(t, url)
	run := Must(db.ReserveRun(t.Context(), store.Run{Settings: "{}", Summary: "{}", Result: "{}"}))
	waitUntilAlone(t, url)
	OK(t, db.RecordRun(t.Context(), run))
	Equal(t, "runs", len(Must(db.Runs(t.Context()))), 1)
}

func TestALoadOutlastsTheIdleTransactionTimeout(t *testing.T) {
	url := pgtest.Database(t)
	open(t, url, "default")
	db := open(t, url+"&idle_in_transaction_session_timeout=400", "default")
	addBatch(t, db, evidence.Rates, func(id int, records *evidence.Records) {
		time.Sleep(800 * time.Millisecond) // as when a large workbook is parsed
		distinctRows(evidence.Rates, 1)(id, records)
	})
	Equal(t, "batches", len(Must(db.Batches(t.Context()))), 1)
}

func TestALoadThatLosesItsConnectionDoesNotGoOnInAnother(t *testing.T) {
	url := pgtest.Database(t)
	db := open(t, url, "default")
	err := db.Load(t.Context(), func(l *store.Load) error {
		pgtest.Exec(t, url, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
			WHERE datname = current_database() AND state = 'idle in transaction'`)
		waitUntilAlone(t, url)
		_, readErr := l.Batches(t.Context())
		return errors.Join(readErr, l.Add(t.Context(), evidence.Batch{ID: 1, Kind: evidence.Rates, Warnings: []string{}}, nil))
	})
	if err == nil {
		t.Error("the load claims success")
	}
	Equal(t, "batches", len(Must(db.Batches(t.Context()))), 0)
}

func TestEveryTableIsAddOnly(t *testing.T) {
	url := pgtest.Database(t)
	open(t, url, "default")
	conn := Must(pgx.Connect(t.Context(), url))
	defer func() { OK(t, conn.Close(t.Context())) }()
	const list = "SELECT array_agg(tablename::text) FROM pg_tables WHERE schemaname = 'gamma' AND tablename <> 'schema_version'"
	for _, table := range pgtest.Query[[]string](t, url, list) {
		_, err := conn.Exec(t.Context(), "DELETE FROM gamma."+table)
		Refused(t, err, "add-only")
	}
}

func TestADatabaseFromANewerVersionIsRefusedUntouched(t *testing.T) {
	url := pgtest.Database(t)
	open(t, url, "default")
	pgtest.Exec(t, url, `INSERT INTO gamma.schema_version (version_id, is_applied) VALUES (9999, true);
		ALTER TABLE gamma.batches RENAME TO renamed`)
	const state = `SELECT string_agg(relname || xmin::text, ' ' ORDER BY relname) || (SELECT count(*) FROM gamma.schema_version)
		FROM pg_class WHERE relnamespace = 'gamma'::regnamespace`
	before := pgtest.Query[string](t, url, state)
	_, err := store.Open(t.Context(), url, "default")
	Refused(t, err, "schema 9999", "newer version")
	Equal(t, "the database", pgtest.Query[string](t, url, state), before)
}

func TestARoleThatCannotUpgradeUsesTheOlderSchema(t *testing.T) {
	url := pgtest.Database(t)
	pgtest.Exec(t, url, `CREATE SCHEMA gamma;
		CREATE TABLE gamma.schema_version (version_id bigint, is_applied boolean);
		INSERT INTO gamma.schema_version VALUES (4, true)`)
	for _, entry := range Must(migrations.Files.ReadDir("."))[:4] {
		pgtest.Exec(t, url, string(Must(migrations.Files.ReadFile(entry.Name()))))
	}
	role := "loader_" + pgtest.Query[string](t, url, "SELECT current_database()")
	pgtest.Exec(t, url, fmt.Sprintf(`CREATE ROLE %[1]s LOGIN; GRANT USAGE ON SCHEMA gamma TO %[1]s;
		GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA gamma TO %[1]s; GRANT USAGE ON ALL SEQUENCES IN SCHEMA gamma TO %[1]s`, role))
	t.Cleanup(func() { pgtest.Exec(t, url, "DROP OWNED BY "+role+"; DROP ROLE "+role) })
	roleURL := strings.Replace(url, "gamma@", role+"@", 1)
	news := func(afterClose bool) func(int, *evidence.Records) {
		return func(id int, records *evidence.Records) {
			notice := market.Notice{Code: "CBA", Date: market.NewDate(2012, 8, 15)}
			records.Announcements = []evidence.Notice{{Origin: evidence.Origin{Batch: id}, Notice: notice, AfterClose: afterClose}}
		}
	}
	db := open(t, roleURL, "default")
	addBatch(t, db, evidence.Announcements, news(false))
	err := db.Load(t.Context(), func(l *store.Load) error {
		var records evidence.Records
		news(true)(9, &records)
		return l.Copy(t.Context(), evidence.Announcements, &records)
	})
	Refused(t, err, "schema is too old")

	open(t, url, "default") // as the owner, which upgrades it
	db = open(t, roleURL, "default")
	addBatch(t, db, evidence.Announcements, news(true))
	stored := Must(db.Read(t.Context(), Must(db.Batches(t.Context())))).Announcements
	if len(stored) != 2 || stored[0].AfterClose || !stored[1].AfterClose {
		t.Errorf("the announcements are %+v", stored)
	}
}
