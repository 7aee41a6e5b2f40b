// Package atomicfs makes files and folders appear whole or not at all.
package atomicfs

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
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

// Sum returns the SHA-256 of a file, or "" if it cannot be read.
func Sum(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// unwritten words the failure, if there is one, to write a file.
func unwritten(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s cannot be written: %w", name, err)
}

// create writes a file's content at a new path, and returns its SHA-256. An error gives the file's own name.
func create(path string, f File) (string, error) {
	var file *os.File
	err := uninterrupted(func() (err error) {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
	if err != nil {
		return "", unwritten(f.Name, err)
	}
	hash := sha256.New()
	buffered := bufio.NewWriter(io.MultiWriter(file, hash))
	err = cmp.Or(f.Write(buffered), buffered.Flush(), file.Sync(), file.Close())
	return hex.EncodeToString(hash.Sum(nil)), unwritten(f.Name, err)
}

func beside(path, suffix string) string {
	return filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+suffix)
}

// temporary names a file beside path, after the process that will write it.
func temporary(path string) string {
	return beside(path, fmt.Sprintf(".gamma-%d-%s", os.Getpid(), rand.Text()[:8]))
}

var temporaryName = regexp.MustCompile(`^\.(.*)\.gamma-(\d+)-[A-Z2-7]{8}$`)

// sweep removes the temporary files that killed processes left for path.
func sweep(path string) {
	entries, _ := os.ReadDir(filepath.Dir(path)) // the folder may be yet to come
	for _, e := range entries {
		match := temporaryName.FindStringSubmatch(e.Name())
		if match == nil || match[1] != filepath.Base(path) {
			continue
		}
		if pid, err := strconv.Atoi(match[2]); err == nil && !running(pid) {
			_ = os.Remove(filepath.Join(filepath.Dir(path), e.Name())) // another may have been first
		}
	}
}

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }() // it was only looked at
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

// Write makes or replaces files in dir. None is put in place until all are written.
func Write(dir string, files ...File) error {
	for _, f := range files {
		if err := CheckClosed(filepath.Join(dir, f.Name)); err != nil {
			return err
		}
	}
	var moves []move
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		sweep(path)
		m := move{From: temporary(path), To: path}
		remove := func() { _ = os.Remove(m.From) } // finds nothing once it is renamed
		defer finally(remove)()
		if _, err := create(m.From, File{Name: path, Write: f.Write}); err != nil {
			return err
		}
		moves = append(moves, m)
	}
	return uninterrupted(func() error {
		for _, m := range moves {
			if err := m.make(); err != nil {
				return err
			}
		}
		return nil
	})
}

// move is a written file that awaits its name.
type move struct {
	From string `json:"from"`
	To   string `json:"to"`
}

func (m move) make() error {
	err := os.MkdirAll(filepath.Dir(m.To), 0o777)
	if err == nil {
		err = os.Rename(m.From, m.To)
	}
	return unwritten(m.To, err)
}
