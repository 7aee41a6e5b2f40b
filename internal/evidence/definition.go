package evidence

import (
	"cmp"
	"slices"

	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// Definition describes one kind of data. Only the reading of its files is defined elsewhere, in input/source.
type Definition struct {
	Kind       Kind
	Help       string // of its ingest command
	Table      string // in the schema gamma
	Migration  int    // the one that created the table, if not the first
	MostInFile int    // rows; zero for a kind that is never held in memory while it is read

	readBy      study
	added       map[string]int    // the columns that a later migration added, with its number
	maxStored   int               // see MostRows
	bounds      map[string]bounds // by column; any other number need only be known
	separate    []string          // columns that a later batch replaces one by one, and only where it has a value
	describeKey func(key) string  // for messages; nil for the name and then the date
	records     recordRules
	swap        func(in, from *Inputs) // see Inputs.With
}

// study is a set of the studies that read a kind, with one bit for each.
type study int

const (
	dropOffStudy study = 1 << iota
	utilisationStudy
	futuresStudy
)

// Definition returns the kind's entry in the table. It is empty for [EventTable].
func (k Kind) Definition() Definition {
	i := slices.IndexFunc(definitions, func(d Definition) bool { return d.Kind == k })
	if i < 0 {
		return Definition{}
	}
	return definitions[i]
}

// Kinds returns every kind.
func Kinds() []Kind { return values(definitions, func(d Definition) Kind { return d.Kind }) }

// MarketKinds returns the kinds that a drop-off study reads.
func MarketKinds() []Kind { return dropOffStudy.kinds() }

// UtilisationKinds returns the kinds behind distribution, redemption and ownership rates.
func UtilisationKinds() []Kind { return utilisationStudy.kinds() }

// FuturesKinds returns the kinds that a study of futures reads, beside the market.
func FuturesKinds() []Kind { return futuresStudy.kinds() }

func (s study) kinds() []Kind {
	return slices.DeleteFunc(Kinds(), func(k Kind) bool { return k.Definition().readBy&s == 0 })
}

// MostRows is the limit on the records of one kind that a bundle may hold. It is far above real use.
func MostRows(kind Kind) int { return cmp.Or(kind.Definition().maxStored, 500_000) }

// key identifies the rows that a later batch replaces. Each kind sets only the fields that it needs.
type key struct {
	name         string
	date, expiry market.Date
	strike       float64
}

// recordsOf describes the records of a kind.
type recordsOf[T record] struct {
	rows    func(*Records) *[]T
	columns func(*T) columns // of its table, and of a bundle's file
	key     func(T) key
	choose  func([]T, func(T) key) []T    // the rows in force; nil for latest
	use     func(in *Inputs, inForce []T) // nil for prices, which Set.Bars may stand for
}

// recordRules is the interface of [recordsOf], without its type parameter.
type recordRules interface {
	frame(r *Records) frame.Frame
	eachKey(r *Records, take func(row int, at Origin, k key))
	lastBatchWins() bool // with no regard to editions or to separate columns
	splitByBatch(r *Records, into map[int]*Records)
	inForce(r *Records) *Records
	addTo(in *Inputs, r *Records)
}

func (of recordsOf[T]) frame(r *Records) frame.Frame { return frame.Of(of.rows(r), of.columns) }

func (of recordsOf[T]) eachKey(r *Records, take func(row int, at Origin, k key)) {
	for i, row := range *of.rows(r) {
		take(i, row.origin(), of.key(row))
	}
}

func (of recordsOf[T]) splitByBatch(r *Records, into map[int]*Records) {
	for _, row := range *of.rows(r) {
		batch := row.origin().Batch
		if into[batch] == nil {
			into[batch] = &Records{}
		}
		rows := of.rows(into[batch])
		*rows = append(*rows, row)
	}
}

func (of recordsOf[T]) lastBatchWins() bool { return of.choose == nil }

func (of recordsOf[T]) inForce(r *Records) *Records {
	choose := of.choose
	if choose == nil {
		choose = latest[T]
	}
	kept := &Records{}
	*of.rows(kept) = choose(*of.rows(r), of.key)
	return kept
}

func (of recordsOf[T]) addTo(in *Inputs, r *Records) {
	if of.use != nil {
		of.use(in, *of.rows(of.inForce(r)))
	}
}
