package atomicfs

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/gamma/internal/support/clutter"
	"example.com/gamma/internal/support/filelock"
)

// Kind describes the folders that a program writes.
type Kind struct {
	// Mark names the file that is written first, and that differs between any two copies.
	Mark string
	// Is reports whether a folder is of the kind.
	Is func(dir string) bool
	// Ours names the files that belong to a copy, with slashes. Any others are carried over.
	Ours func(dir string) []string
}

// Folder is a folder that one process at a time may replace, with a companion file that may lie elsewhere.
type Folder struct {
	// Found is what Claim did about an earlier process.
	Found Recovery

	path, staging string
	kind          Kind
	journal       journal
	release       func()
}

// ErrUnfinished marks a failure that came after something had been changed for good.
var ErrUnfinished = errors.New("the next run will put this right")

// Claim waits for the right to replace a folder, and settles what a killed process left. It refuses a
// folder that has files, but is not of the kind.
func Claim(ctx context.Context, path string, kind Kind) (*Folder, error) {
	path = Resolve(path)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	f := &Folder{path: path, staging: beside(path, ".staging"), kind: kind}
	if err := f.check(); err != nil {
		return nil, err
	}
	lock, err := filelock.Borrow(ctx, beside(path, ".lock"))
	if err != nil {
		return nil, fmt.Errorf("%s is replaced whole, so its parent must be writable: %w", path, err)
	}
	f.release = finally(func() {
		_, _ = f.settle() // what cannot be settled stays in the journal, for the next Claim to report
		lock.Remove()
	})
	err = uninterrupted(func() (err error) {
		f.Found, err = f.settle()
		return err
	})
	if err != nil {
		f.Release()
		return nil, err
	}
	return f, nil
}

func (f *Folder) check() error {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	isIncidental := func(e fs.DirEntry) bool { return IsOwnerFile(e.Name()) || clutter.IsSystemFile(e.Name()) }
	entries = slices.DeleteFunc(entries, isIncidental)
	if len(entries) > 0 && !f.kind.Is(f.path) {
		return fmt.Errorf("%s holds other files, and is replaced whole; name a new or empty folder", f.path)
	}
	return nil
}

// clear removes our files from a folder that is no longer in use, and moves any others to the live one.
func (f *Folder) clear(dir string) { f.clearWithin(dir, "", f.kind.Ours(dir)) }

func (f *Folder) clearWithin(dir, within string, ours []string) {
	entries, _ := os.ReadDir(filepath.Join(dir, within)) // whatever cannot be cleared is left for Stage to report
	for _, e := range entries {
		name := path.Join(within, e.Name())
		target := filepath.Join(f.path, name)
		existing, err := os.Lstat(target)
		holdsOurs := slices.ContainsFunc(ours, func(own string) bool { return strings.HasPrefix(own, name+"/") })
		switch {
		case e.IsDir() && (holdsOurs || err == nil && existing.IsDir()):
			f.clearWithin(dir, name, ours)
		case slices.Contains(ours, name):
			_ = os.Remove(filepath.Join(dir, name))
		default:
			for err == nil { // one of ours has taken its name
				target = filepath.Join(filepath.Dir(target), "own-"+filepath.Base(target))
				_, err = os.Lstat(target)
			}
			_ = os.MkdirAll(filepath.Dir(target), 0o777)
			_ = os.Rename(filepath.Join(dir, name), target)
		}
	}
	_ = os.Remove(filepath.Join(dir, within))
}

// Stage writes the new contents out of sight, several files at once, and returns the SHA-256 of each.
// They follow a draft of the mark, which may be what says that they are ours.
func (f *Folder) Stage(draft []byte, files []File) (sums map[string]string, err error) {
	if err := uninterrupted(func() error { return os.Mkdir(f.staging, 0o777) }); err != nil {
		return nil, err
	}
	if old, err := os.Stat(f.path); err == nil {
		_ = os.Chmod(f.staging, old.Mode()) // a folder that was made private stays so
	}
	if _, err := create(filepath.Join(f.staging, f.kind.Mark), Bytes(f.kind.Mark, draft)); err != nil {
		return nil, err
	}
	written := make([]string, len(files))
	var writing errgroup.Group
	writing.SetLimit(4)
	for i, file := range files {
		writing.Go(func() (err error) {
			written[i], err = create(filepath.Join(f.staging, file.Name), file)
			return err
		})
	}
	err = writing.Wait()
	sums = map[string]string{}
	for i, file := range files {
		sums[file.Name] = written[i]
	}
	return sums, err
}

// StageCompanion writes, out of sight, a file that is published with the folder. It returns its SHA-256.
func (f *Folder) StageCompanion(file File) (string, error) {
	target := filepath.Join(Resolve(filepath.Dir(file.Name)), filepath.Base(file.Name))
	staged := temporary(target)
	if _, inside := Within(f.path, target); inside {
		staged = temporary(f.path)
	}
	sweep(target)
	f.journal.Companion = &move{From: staged, To: target}
	f.journal.Replaces = stateOf(target)
	if err := f.writeJournal(); err != nil {
		return "", err
	}
	return create(staged, file)
}

func (f *Folder) writeJournal() error {
	content, err := json.Marshal(f.journal)
	if err != nil {
		return err
	}
	return Write("", Bytes(f.journalPath(), content))
}

// Publish gives the mark its final content, calls commit, and if that succeeds puts the folder and its
// companion in place. Abandon does not come between those.
func (f *Folder) Publish(mark []byte, commit func() error) error {
	if err := f.checkClosed(); err != nil {
		return err
	}
	final := move{From: f.markPath(), To: filepath.Join(f.staging, f.kind.Mark)}
	sum, err := create(final.From, Bytes(f.kind.Mark, mark))
	if err != nil {
		return err
	}
	f.journal.Mark = sum
	if err := f.writeJournal(); err != nil {
		return err
	}
	return uninterrupted(func() error {
		if err := final.make(); err != nil {
			return err
		}
		if err := commit(); err != nil {
			return err
		}
		if err := f.swap(); err != nil {
			return fmt.Errorf("%s cannot be replaced: %w; once it can, %w", f.path, err, ErrUnfinished)
		}
		if _, err := f.settle(); err != nil {
			return fmt.Errorf("%s is new, but %w; once it can, %w", f.path, err, ErrUnfinished)
		}
		return nil
	})
}

// checkClosed finds a file that was opened while the new contents were being made.
func (f *Folder) checkClosed() error {
	if err := CheckClosed(f.path); err != nil || f.journal.Companion == nil {
		return err
	}
	return CheckClosed(f.journal.Companion.To)
}

// swap puts the staged contents in place: in one step where the system can exchange two folders.
func (f *Folder) swap() error {
	if !Exists(f.path) {
		return os.Rename(f.staging, f.path)
	}
	if exchange(f.staging, f.path) == nil {
		return nil
	}
	if err := os.Rename(f.path, f.oldPath()); err != nil {
		return err
	}
	return os.Rename(f.staging, f.path) // if it fails, settle brings the old one back
}

// Release discards whatever is not published, and lets others replace the folder.
func (f *Folder) Release() { f.release() }
