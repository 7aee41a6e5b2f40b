package evidence

import (
	"cmp"
	"slices"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// Definition describes one kind of data. Only the reading of its files is defined elsewhere, in input/source.
type Definition struct {
	Kind          Kind
	Help          string // the help of the kind's ingest command
	Table         string // the name of its table in the Postgres schema gamma
	Migration     int    // the migration that created the table; zero for the first
	MaxRowsInFile int    // zero for a kind that is never held in memory while it is read

	usedBy          studySet
	columnAddedIn   map[string]int    // the number of the migration that added each later column
	maxInBundle     int               // see MaxRowsInBundle
	bounds          map[string]bounds // by column; a number with no entry may have any finite value
	separateColumns []string          // a later batch replaces each of these only where it has a value
	describeKey     func(key) string  // words a key for messages; nil gives the name and then the date
	records         recordRules
	replaceFrom     func(in, from *Inputs) // see Inputs.With
}

// studySet is a set of the studies that read a kind, with one bit for each.
type studySet int

const (
	dropOffStudy studySet = 1 << iota
	utilisationStudy
	futuresStudy
)

// Definition returns the kind's entry in the table of definitions. It is empty for [EventTable].
func (k Kind) Definition() Definition {
	i := slices.IndexFunc(definitions, func(d Definition) bool { return d.Kind == k })
	if i < 0 {
		return Definition{}
	}
	return definitions[i]
}

// Kinds returns every kind.
func Kinds() []Kind { return mapRows(definitions, func(d Definition) Kind { return d.Kind }) }

// MarketKinds returns the kinds that a drop-off study reads.
func MarketKinds() []Kind { return dropOffStudy.kinds() }

// UtilisationKinds returns the kinds behind distribution, redemption and ownership rates.
func UtilisationKinds() []Kind { return utilisationStudy.kinds() }

// FuturesKinds returns the kinds that a study of futures reads, beside the market.
func FuturesKinds() []Kind { return futuresStudy.kinds() }

func (s studySet) kinds() []Kind {
	return slices.DeleteFunc(Kinds(), func(k Kind) bool { return k.Definition().usedBy&s == 0 })
}

// MaxRowsInBundle is the limit on the records of one kind that a bundle may hold. It is far above real use.
func MaxRowsInBundle(kind Kind) int { return cmp.Or(kind.Definition().maxInBundle, 500_000) }

// key identifies the rows that a later batch replaces. Each kind sets only the fields that it needs.
type key struct {
	name         string
	date, expiry market.Date
	strike       float64
}

// recordType says how to store the records of one kind, and how to choose those in force.
type recordType[T record] struct {
	rows          func(*Records) *[]T
	columns       func(*T) columns // the columns of its table, and of a bundle's file
	key           func(T) key
	selectInForce func([]T, func(T) key) []T    // nil means fromLatestBatch
	addToInputs   func(in *Inputs, inForce []T) // nil for prices, which Set.Inputs groups by firm
}

// recordRules is the interface of [recordType], without its type parameter.
type recordRules interface {
	frame(r *Records) frame.Frame
	eachKey(r *Records, visit func(row int, at Origin, k key))
	lastBatchWins() bool // true if editions and separate columns play no part
	splitByBatch(r *Records, into map[int]*Records)
	inForce(r *Records) *Records
	addTo(in *Inputs, r *Records)
}

func (rt recordType[T]) frame(r *Records) frame.Frame { return frame.Of(rt.rows(r), rt.columns) }

func (rt recordType[T]) eachKey(r *Records, visit func(row int, at Origin, k key)) {
	for i, row := range *rt.rows(r) {
		visit(i, row.origin(), rt.key(row))
	}
}

func (rt recordType[T]) splitByBatch(r *Records, into map[int]*Records) {
	for _, row := range *rt.rows(r) {
		batch := row.origin().Batch
		if into[batch] == nil {
			into[batch] = &Records{}
		}
		rows := rt.rows(into[batch])
		*rows = append(*rows, row)
	}
}

func (rt recordType[T]) lastBatchWins() bool { return rt.selectInForce == nil }

func (rt recordType[T]) inForce(r *Records) *Records {
	selectInForce := rt.selectInForce
	if selectInForce == nil {
		selectInForce = fromLatestBatch[T]
	}
	kept := &Records{}
	*rt.rows(kept) = selectInForce(*rt.rows(r), rt.key)
	return kept
}

func (rt recordType[T]) addTo(in *Inputs, r *Records) {
	if rt.addToInputs != nil {
		rt.addToInputs(in, *rt.rows(rt.inForce(r)))
	}
}
