// Package filelock provides locks between processes. A lock is released when the process that holds it ends.
package filelock

import (
	"context"
	"os"
	"runtime"
	"time"
)

// Lock is a held lock.
type Lock struct{ file *os.File }

// Try takes the lock on path, creating the file if necessary. It returns nil if another process holds a conflicting
// lock.
func Try(path string, shared bool) (*Lock, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	held, err := tryLock(file, shared)
	if !held {
		_ = file.Close() // nothing was written
		return nil, err
	}
	return &Lock{file: file}, nil
}

// Wait takes the lock, waiting until it is free or ctx ends.
func Wait(ctx context.Context, path string, shared bool) (*Lock, error) {
	for {
		lock, err := Try(path, shared)
		if lock != nil || err != nil {
			return lock, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// Release gives the lock up.
func (l *Lock) Release() {
	unlock(l.file)
	_ = l.file.Close() // nothing was written
}

// Borrow waits for an exclusive lock whose file exists only while the lock is held. Release it with [Lock.Remove].
func Borrow(ctx context.Context, path string) (*Lock, error) {
	for {
		lock, err := Wait(ctx, path, false)
		if err != nil {
			return nil, err
		}
		held, err := lock.file.Stat()
		if err != nil {
			lock.Release()
			return nil, err
		}
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			return lock, nil
		}
		lock.Release() // its last holder removed it meanwhile
	}
}

// Remove gives up a borrowed lock, and removes its file.
func (l *Lock) Remove() {
	err := os.Remove(l.file.Name())
	l.Release()
	if err != nil && runtime.GOOS == "windows" {
		_ = os.Remove(l.file.Name()) // Windows removes only a file that no process has open
	}
}
