//go:build unix

package localpg

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/url"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	role         = "gamma"
	port         = "5432" // only part of the socket's name
	socketName   = ".s.PGSQL." + port
	socketPrefix = "gamma-pg-"
	pollInterval = 5 * time.Millisecond
	longestWait  = 10 * time.Minute // for recovery after a crash, or a last checkpoint
)

// server is the Postgres server of one home. Its methods need control.lock.
type server struct{ home string }

func (s server) data() string    { return filepath.Join(s.home, "postgres") }
func (s server) logFile() string { return filepath.Join(s.home, "postgres.log") }
func (s server) pidFile() string { return filepath.Join(s.data(), "postmaster.pid") }

// pidState is the content of postmaster.pid.
type pidState struct {
	pid            int
	socket, status string
}

func (s server) readPidFile() (st pidState) {
	content, _ := os.ReadFile(s.pidFile()) // no file means no server
	const (
		pidLine    = 0
		socketLine = 4
		statusLine = 7
	)
	padding := make([]string, statusLine+1) // the file is short while the server starts
	lines := append(strings.Split(string(content), "\n"), padding...)
	st.pid, _ = strconv.Atoi(lines[pidLine])
	st.socket = lines[socketLine]
	st.status = strings.TrimSpace(lines[statusLine])
	return st
}

// isRunning reports whether the server is alive. It is false for a zombie, and for another program that was given the same
// process id after a restart.
func (st pidState) isRunning() bool {
	if st.pid <= 0 {
		return false
	}
	command, err := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", st.pid))
	if runtime.GOOS != "linux" {
		command, err = exec.Command("/bin/ps", "-ww", "-o", "command=", "-p", strconv.Itoa(st.pid)).Output()
	}
	return err == nil && bytes.Contains(command, []byte(cmp.Or(st.socket, socketPrefix)))
}

func socketURL(socket string) string {
	return "postgres://" + role + "@/postgres?" + url.Values{
		"host":    {socket},
		"port":    {port},
		"sslmode": {"disable"},
	}.Encode()
}

// acceptsConnections tries to connect, because postmaster.pid still says "ready" when the server has just been killed
// or has lost a worker. It is also true after an error that waiting will not fix, which the command reports later.
func (st pidState) acceptsConnections(ctx context.Context) bool {
	conn, err := pgconn.Connect(ctx, socketURL(st.socket))
	if err == nil {
		_ = conn.Close(ctx) // it has answered
		return true
	}
	const startingOrStopping = "57P" // the class of SQLSTATE
	if serverErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return !strings.HasPrefix(serverErr.Code, startingOrStopping)
	}
	_, isNetworkError := errors.AsType[*net.OpError](err)
	wasDisconnected := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
	return !isNetworkError && !wasDisconnected && ctx.Err() == nil
}

func (st pidState) removeSocket() {
	if strings.HasPrefix(filepath.Base(st.socket), socketPrefix) {
		for _, name := range []string{socketName, socketName + ".lock", ""} {
			_ = os.Remove(filepath.Join(st.socket, name)) // most are gone after a clean stop
		}
	}
}

// owner returns the user that the server must run as, or nil for this one. Postgres refuses root.
func (s server) owner() (*syscall.Credential, error) {
	isRoot := os.Geteuid() == 0
	if info, err := os.Stat(s.data()); err == nil {
		stat := info.Sys().(*syscall.Stat_t)
		switch {
		case isRoot && stat.Uid != 0:
			return &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}, nil
		case isRoot:
			return nil, fmt.Errorf("%s belongs to root, and Postgres cannot run as root; "+
				"change its owner, for example with chown -R postgres", s.data())
		case int(stat.Uid) != os.Geteuid():
			return nil, fmt.Errorf("%s belongs to another user; set GAMMA_HOME to a folder of your own", s.data())
		}
	}
	if !isRoot {
		return nil, nil
	}
	const nobody = 65534
	uid := nobody
	gid := nobody
	if account, err := user.Lookup("postgres"); err == nil {
		uid, _ = strconv.Atoi(account.Uid)
		gid, _ = strconv.Atoi(account.Gid)
	}
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, nil
}

// privateDir makes a new folder that only the server's user can enter.
func privateDir(parent, prefix string, owner *syscall.Credential) (string, error) {
	dir, err := os.MkdirTemp(parent, prefix)
	if err == nil && owner != nil {
		err = os.Chown(dir, int(owner.Uid), int(owner.Gid))
	}
	return dir, err
}

// command prepares to run one of the server's programs. On Linux it passes the data folder as an open descriptor, so
// that an unusual path, or a parent folder such as /root that the server's user cannot enter, does no harm.
func command(b Binaries, owner *syscall.Credential, data *os.File, program string, args ...string) *exec.Cmd {
	path := data.Name()
	if _, err := os.Stat("/proc/self/fd"); err == nil {
		path = "/proc/self/fd/3"
	}
	cmd := exec.Command(filepath.Join(b.Dir, program), append([]string{"-D", path}, args...)...)
	cmd.Env = b.environment()
	cmd.Dir = "/"
	cmd.ExtraFiles = []*os.File{data}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Credential: owner} // so that Ctrl-C does not reach the server
	return cmd
}

// create builds the cluster under another name, so that a crash cannot leave half of one in place.
func (s server) create(b Binaries, owner *syscall.Credential) error {
	dir, err := privateDir(s.home, "new-cluster-", owner)
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir) // finds nothing once it is renamed
	folder, err := os.Open(dir)
	if err != nil {
		return err
	}
	defer folder.Close()
	options := []string{"--username", role, "--auth", "trust", "--encoding", "UTF8", "--locale", "C", "--data-checksums"}
	output, err := command(b, owner, folder, "initdb", options...).CombinedOutput()
	if err != nil {
		return fmt.Errorf("could not create the private database in %s: %w: %s", s.home, err, lastLines(output))
	}
	_ = syscall.Rmdir(s.data()) // succeeds only on an empty folder
	return os.Rename(dir, s.data())
}

// binaries finds the version of Postgres that made the cluster. If there is no cluster yet, it creates one.
func (s server) binaries(ctx context.Context, owner *syscall.Credential) (Binaries, error) {
	version, err := os.ReadFile(filepath.Join(s.data(), "PG_VERSION"))
	if entries, _ := os.ReadDir(s.data()); errors.Is(err, fs.ErrNotExist) && len(entries) == 0 {
		b, err := Find(ctx, 0)
		if err != nil {
			return b, err
		}
		return b, s.create(b, owner)
	}
	major, _ := strconv.Atoi(strings.TrimSpace(string(version)))
	if major == 0 {
		return Binaries{}, fmt.Errorf("%s has no readable PG_VERSION, so it is not a complete database. It was "+
			"left as it is: restore it from a backup, or set GAMMA_HOME", s.data())
	}
	b, err := Find(ctx, major)
	if err != nil {
		err = fmt.Errorf("%s was made by Postgres %d, and was left as it is; %w", s.data(), major, err)
	}
	return b, err
}

// ensureRunning returns the socket's folder once the server takes connections.
func (s server) ensureRunning(ctx context.Context) (string, error) {
	owner, err := s.owner()
	if err != nil {
		return "", err
	}
	const attempts = 40 // a killed server's workers hold its shared memory for a moment
	var exited <-chan struct{}
	started := 0
	deadline := time.Now().Add(longestWait)
	for ; ctx.Err() == nil && time.Now().Before(deadline); time.Sleep(pollInterval) {
		if st := s.readPidFile(); st.isRunning() {
			if st.status != "ready" {
				continue
			}
			if st.acceptsConnections(ctx) {
				return st.socket, nil
			}
			_, err := os.Stat(filepath.Join(st.socket, socketName))
			if err != nil { // something has cleaned out the temporary folder
				_ = syscall.Kill(st.pid, syscall.SIGINT)
			}
			continue
		}
		if exited != nil {
			select {
			case <-exited:
			default:
				continue
			}
			log, _ := os.ReadFile(s.logFile())
			if started == attempts || !strings.Contains(lastLines(log), "still in use") {
				return "", fmt.Errorf("the private database in %s did not start, and was left as it is: %s",
					s.home, lastLines(log))
			}
			time.Sleep(250 * time.Millisecond)
		}
		exited, err = s.start(ctx, owner)
		if err != nil {
			return "", err
		}
		started++
	}
	return "", cmp.Or(ctx.Err(),
		fmt.Errorf("the private database is not ready after %s; see %s", longestWait, s.logFile()))
}

func (s server) start(ctx context.Context, owner *syscall.Credential) (<-chan struct{}, error) {
	b, err := s.binaries(ctx, owner)
	if err != nil {
		return nil, err
	}
	stale := s.readPidFile()
	stale.removeSocket()
	if stale.pid <= 0 || !errors.Is(syscall.Kill(stale.pid, 0), syscall.ESRCH) {
		_ = os.Remove(s.pidFile()) // or Postgres would mistake a process with that id for a live server
	}
	const maxLogBytes = 1 << 20
	flags := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if info, err := os.Stat(s.logFile()); err == nil && info.Size() > maxLogBytes {
		flags |= os.O_TRUNC
	}
	log, err := os.OpenFile(s.logFile(), flags, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	folder, err := os.Open(s.data())
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	// A socket's path is limited to about 100 bytes, so it cannot be under home.
	socket, err := privateDir("/tmp", socketPrefix, owner)
	if err != nil {
		return nil, err
	}
	cmd := command(
		b,
		owner,
		folder,
		"postgres",
		"-k", socket,
		"-p", port,
		"--listen_addresses=",
		"--unix_socket_permissions=0700",
		"--wal_level=minimal",
		"--max_wal_senders=0",
		"--max_parallel_workers_per_gather=0",
		"--jit=off",
		"--log_checkpoints=off",
	)
	cmd.Stdout = log
	cmd.Stderr = log
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // the log says why
		pidState{socket: socket}.removeSocket()
		close(exited)
	}()
	return exited, nil
}

func (s server) stop() error {
	st := s.readPidFile()
	if st.isRunning() {
		if err := syscall.Kill(st.pid, syscall.SIGINT); err != nil && !errors.Is(err, syscall.ESRCH) {
			return err
		}
	}
	for deadline := time.Now().Add(longestWait); st.isRunning(); time.Sleep(pollInterval) {
		if time.Now().After(deadline) {
			return fmt.Errorf("the private database has not stopped after %s; see %s", longestWait, s.logFile())
		}
	}
	st.removeSocket()
	return nil
}

func lastLines(output []byte) string {
	const count = 4
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	return strings.Join(lines[max(0, len(lines)-count):], "\n")
}
