package atomicfs

import (
	"errors"
	"sync"
)

// A process is stopped as a whole, so what it must tidy first is kept for the whole process.
var (
	steps      sync.Mutex // held for each step that a stop must not split
	tidyings   = map[*func()]bool{}
	unfinished error
)

func uninterrupted(step func() error) error {
	steps.Lock()
	defer steps.Unlock()
	err := step()
	if errors.Is(err, ErrUnfinished) {
		unfinished = err
	}
	return err
}

// finally has tidy called once: by the function that it returns, or by Abandon.
func finally(tidy func()) (now func()) {
	steps.Lock()
	defer steps.Unlock()
	tidyings[&tidy] = true
	return func() {
		steps.Lock()
		defer steps.Unlock()
		delete(tidyings, &tidy)
		tidy()
	}
}

// Abandon lets whatever is being put in place finish, and removes whatever is only staged. Nothing can
// be written afterwards: the process must exit. It returns the error of any step that failed part way.
func Abandon() error {
	steps.Lock()
	for tidy := range tidyings {
		(*tidy)()
	}
	return unfinished
}
