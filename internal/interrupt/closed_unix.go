//go:build unix

package interrupt

import "golang.org/x/sys/unix"

// outputIsClosed tells a SIGPIPE of standard output or standard error from that of any other pipe.
func outputIsClosed() bool {
	streams := []unix.PollFd{{Fd: 1, Events: unix.POLLOUT}, {Fd: 2, Events: unix.POLLOUT}}
	_, err := unix.Poll(streams, 0)
	return err == nil && (streams[0].Revents|streams[1].Revents)&(unix.POLLERR|unix.POLLHUP) != 0
}
