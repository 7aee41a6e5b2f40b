package source

import (
	"math"

	"example.com/gamma/market"
	"example.com/gamma/warning"
)

const daysPerPage = 64

// fingerprints holds a four-byte hash of each row of a file, to find repeated rows. It is keyed by code and by page of
// 64 days.
type fingerprints map[market.Notice]*[daysPerPage]uint32

// page is one of the fingerprints' pages, with its key.
type page struct {
	key  market.Notice
	days *[daysPerPage]uint32
}

func (r *cursor) pageOf(code string, date market.Date) *[daysPerPage]uint32 {
	key := market.Notice{Code: code, Date: date / daysPerPage}
	if last := r.lastCode; last != nil && last.page.days != nil && last.page.key == key {
		return last.page.days
	}
	days := r.seen[key]
	if days == nil {
		if r.seen == nil {
			r.seen = fingerprints{}
		}
		days = new([daysPerPage]uint32)
		r.seen[key] = days
	}
	if r.lastCode != nil {
		r.lastCode.page = page{key: key, days: days}
	}
	return days
}

// recordIfNew notes a valid row, and reports whether it is the first with its code and date.
// A repeat with the same values is skipped with a warning, and a repeat with other values is marked as bad.
func (r *cursor) recordIfNew(c *column, code string, date market.Date, values ...float64) bool {
	if !r.ok() {
		return false
	}
	const goldenRatio = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, the multiplier of Fibonacci hashing
	var hash uint64
	for _, v := range values {
		hash = (hash ^ math.Float64bits(v)) * goldenRatio
		hash ^= hash >> 32
	}
	fingerprint := uint32(hash) | 1 // zero means unseen
	slot := &r.pageOf(code, date)[date%daysPerPage]
	switch *slot {
	case 0:
		*slot = fingerprint
		return true
	case fingerprint:
		r.remark(warning.RepeatedRows, "")
	default:
		r.fail(c, "an earlier line has different values for %s on %s; keep one", code, date)
	}
	return false
}
