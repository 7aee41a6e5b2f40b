package evidence

import "strings"

// keySet is a compact set of keys. Keys that differ only in their dates share a page of 64 days, with one bit
// for each day, so that a million daily prices take about 25,000 pages.
type keySet struct {
	pages map[key]*uint64

	lastKey  key // the last page used is cached, since the next row usually needs it too
	lastPage *uint64
}

const daysPerPage = 64

// locate returns the page and the bit of a key. The page is nil if it does not exist and create is false.
func (s *keySet) locate(k key, create bool) (page *uint64, bit uint64) {
	bit = 1 << (uint(k.date) % daysPerPage)
	k.date /= daysPerPage
	if s.lastPage != nil && k == s.lastKey {
		return s.lastPage, bit
	}
	page = s.pages[k]
	if page == nil && create {
		if s.pages == nil {
			s.pages = map[key]*uint64{}
		}
		k.name = strings.Clone(k.name) // it may be part of a reader's buffer
		page = new(uint64)
		s.pages[k] = page
	}
	s.lastKey = k
	s.lastPage = page
	return page, bit
}

// add inserts a key, and reports whether it was already in the set.
func (s *keySet) add(k key) (wasPresent bool) {
	page, bit := s.locate(k, true)
	wasPresent = *page&bit != 0
	*page |= bit
	return wasPresent
}

func (s *keySet) remove(k key) {
	if page, bit := s.locate(k, false); page != nil {
		*page &^= bit
	}
}

func (s *keySet) has(k key) bool {
	page, bit := s.locate(k, false)
	return page != nil && *page&bit != 0
}

func (s *keySet) isEmpty() bool {
	for _, page := range s.pages {
		if *page != 0 {
			return false
		}
	}
	return true
}
