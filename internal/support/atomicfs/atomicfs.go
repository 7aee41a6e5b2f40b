// Package atomicfs makes files and folders appear whole or not at all.
package atomicfs

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/gamma/internal/support/filelock"
)

// File is a file to be written.
type File struct {
	Name  string
	Write func(io.Writer) error
}

// Bytes returns a File with that content.
func Bytes(name string, content []byte) File {
	return File{Name: name, Write: func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}}
}

func create(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(file)
	return cmp.Or(write(buffered), buffered.Flush(), file.Sync(), file.Close())
}

func beside(path, suffix string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+suffix)
}

// Write makes or replaces the file f.Name in dir.
func Write(dir string, f File) error {
	path := filepath.Join(dir, f.Name)
	temporary := beside(path, "."+rand.Text()[:8])
	defer os.Remove(temporary) // finds nothing once it is renamed
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err == nil {
		err = create(temporary, f.Write)
	}
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, err)
	}
	return nil
}

// Folder is a folder that one process at a time may replace.
type Folder struct {
	path, staging string
	mark          string
	ours          func(dir string) []string
	lock          *filelock.Lock
}

// Claim waits for the right to replace a folder. ours names the files that belong to a copy of it, with
// slashes; any others are carried over. It refuses a folder that has files, but none named mark.
func Claim(ctx context.Context, path, mark string, ours func(dir string) []string) (*Folder, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, err
	}
	f := &Folder{path: path, staging: beside(path, ".staging"), mark: mark, ours: ours}
	if err := f.check(); err != nil {
		return nil, err
	}
	f.lock, err = filelock.Wait(ctx, beside(path, ".lock"), false)
	if err != nil {
		return nil, fmt.Errorf("%s is replaced whole, so its parent must be writable: %w", path, err)
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		_ = os.Rename(beside(path, ".old"), path) // only there after a crash between the two renames of Publish
	}
	f.clear(f.staging)
	f.clear(beside(path, ".old"))
	return f, nil
}

func (f *Folder) check() error {
	entries, err := os.ReadDir(f.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if len(entries) > 0 && !slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == f.mark }) {
		return fmt.Errorf("%s holds other files, and is replaced whole; name a new or empty folder", f.path)
	}
	return nil
}

// clear removes our files from a folder that is no longer in use, and moves any others to the live one.
func (f *Folder) clear(dir string) { f.clearWithin(dir, "", f.ours(dir)) }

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

// Stage writes the new contents out of sight, several files at once.
func (f *Folder) Stage(files []File) error {
	if err := os.Mkdir(f.staging, 0o777); err != nil {
		return err
	}
	if old, err := os.Stat(f.path); err == nil {
		_ = os.Chmod(f.staging, old.Mode()) // a folder that was made private stays so
	}
	write := func(file File) error {
		target := filepath.Join(f.staging, file.Name)
		err := os.MkdirAll(filepath.Dir(target), 0o777)
		if err == nil {
			err = create(target, file.Write)
		}
		if err != nil {
			return fmt.Errorf("%s cannot be written: %w", file.Name, err)
		}
		return nil
	}
	if err := write(files[0]); err != nil { // alone, since it may be what says that the others are ours
		return err
	}
	var writing errgroup.Group
	writing.SetLimit(4)
	for _, file := range files[1:] {
		writing.Go(func() error { return write(file) })
	}
	return writing.Wait()
}

// Publish puts the staged contents in place: in one step where the system can exchange two folders.
func (f *Folder) Publish() error {
	if _, err := os.Stat(f.path); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(f.staging, f.path)
	}
	if exchange(f.staging, f.path) == nil {
		return nil
	}
	old := beside(f.path, ".old")
	if err := os.Rename(f.path, old); err != nil {
		return err
	}
	if err := os.Rename(f.staging, f.path); err != nil {
		return errors.Join(err, os.Rename(old, f.path))
	}
	f.clear(old)
	return nil
}

// Release discards whatever is not published, and lets others replace the folder.
func (f *Folder) Release() {
	f.clear(f.staging)
	f.lock.Release()
}
