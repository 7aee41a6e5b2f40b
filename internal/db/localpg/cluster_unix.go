//go:build unix

package localpg

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"time"

	"example.com/gamma/internal/support/filelock"
)

// Cluster is one command's use of the private cluster.
type Cluster struct {
	URL          string
	home         string
	usersLock    *filelock.Lock
	watcher      *exec.Cmd
	watcherInput io.Closer // stays open for as long as this command runs
}

// Join starts the cluster in home, creating it if necessary. If it is already running, Join shares it.
func Join(ctx context.Context, home string) (*Cluster, error) {
	if err := os.MkdirAll(home, 0o700); err != nil {
		return nil, fmt.Errorf("cannot create the database folder (set GAMMA_HOME to use another): %w", err)
	}
	c := &Cluster{home: home}
	c.startWatcher()
	socket, err := c.join(ctx)
	if err != nil {
		_ = c.Leave() // the first error is the one to report
		return nil, err
	}
	c.URL = socketURL(socket)
	return c, nil
}

func (c *Cluster) join(ctx context.Context) (socket string, err error) {
	control, err := filelock.Wait(ctx, filepath.Join(c.home, "control.lock"), false)
	if err != nil {
		return "", err
	}
	defer control.Release()
	c.usersLock, err = filelock.Wait(ctx, filepath.Join(c.home, "users.lock"), true)
	if err != nil {
		return "", err
	}
	return server{home: c.home}.ensureRunning(ctx)
}

// Leave stops the server unless another command is using it.
func (c *Cluster) Leave() error {
	if c.usersLock != nil {
		c.usersLock.Release()
	}
	err := stopIfUnused(c.home)
	if c.watcher != nil {
		_ = c.watcher.Process.Kill() // its work is done, so how it ends does not matter
		_ = c.watcher.Wait()
	}
	return err
}

func stopIfUnused(home string) error {
	control, err := filelock.Wait(context.Background(), filepath.Join(home, "control.lock"), false)
	if err != nil {
		return err
	}
	defer control.Release()
	exclusive, err := filelock.Try(filepath.Join(home, "users.lock"), false)
	if exclusive == nil {
		return err
	}
	defer exclusive.Release()
	return server{home: home}.stop()
}

const watchVariable = "GAMMA_INTERNAL_WATCH"

// startWatcher starts a copy of this program, which stops the server if this command is killed. Without the copy, the server
// would keep running until the next command ends.
func (c *Cluster) startWatcher() {
	program, err := os.Executable()
	if err != nil {
		return
	}
	watcher := &exec.Cmd{
		Path:        program,
		Args:        []string{"gamma-cluster-watcher"},
		Env:         []string{watchVariable + "=" + c.home},
		Dir:         "/",
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	c.watcherInput, err = watcher.StdinPipe()
	if err == nil && watcher.Start() == nil {
		c.watcher = watcher
	}
}

// init runs the watcher, if this process was started as one.
func init() {
	if home := os.Getenv(watchVariable); home != "" {
		_, _ = io.Copy(io.Discard, os.Stdin) // ends when the command does
		time.Sleep(100 * time.Millisecond)   // until its lock is released too
		_ = stopIfUnused(home)               // the command has ended, so an error cannot be reported
		os.Exit(0)
	}
}
