package atomicfs

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// journal lies beside a folder while it is being replaced, so that the next process can finish or undo that.
type journal struct {
	Mark      string `json:"mark"` // SHA-256 of the new mark: once the folder has it, there is no way back
	Companion *move  `json:"companion"`
	Replaces  string `json:"replaces"` // the state of the file that had the companion's name
}

// Recovery is what was done about a replacement that was cut short.
type Recovery int

// The recoveries.
const (
	Clean     Recovery = iota // there was none
	Discarded                 // nothing had been put in place
	Finished                  // the folder had been, and now its companion is
)

func (f *Folder) journalPath() string { return beside(f.path, ".journal") }
func (f *Folder) markPath() string    { return beside(f.path, ".mark") }
func (f *Folder) oldPath() string     { return beside(f.path, ".old") }

// stateOf changes when a file does.
func stateOf(path string) string {
	info, err := os.Lstat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// settle brings the folder and its companion to one side of a replacement, from any point within it,
// and removes all that was staged. It can itself be cut short and done again.
func (f *Folder) settle() (Recovery, error) {
	found := Clean
	if Exists(f.staging) || Exists(f.oldPath()) || Exists(f.journalPath()) {
		found = Discarded
	}
	var j journal
	content, _ := os.ReadFile(f.journalPath()) // it is whole, or absent
	_ = json.Unmarshal(content, &j)
	if !Exists(f.path) {
		_ = os.Rename(f.oldPath(), f.path) // only there between the two renames of swap
	}
	if j.Mark != "" && j.Mark == Sum(filepath.Join(f.path, f.kind.Mark)) {
		found = Finished
	}
	f.clear(f.staging)
	f.clear(f.oldPath())
	if c := j.Companion; c != nil && Exists(c.From) {
		if found == Finished && stateOf(c.To) != j.Replaces && Exists(c.To) {
			found = Discarded // someone has put another file there since
		}
		if found == Finished {
			if err := c.make(); err != nil {
				return found, err
			}
		}
		_ = os.Remove(c.From) // finds nothing once it is renamed
	}
	sweep(f.journalPath())
	_ = os.Remove(f.markPath()) // both are usually absent
	_ = os.Remove(f.journalPath())
	return found, nil
}
