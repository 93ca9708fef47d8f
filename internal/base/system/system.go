// Package system holds what differs between Unix and Windows: renames over open files, syncing, links, locks
// that others hold, the names of files, the shell, signals and huge pages.
package system

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
)

// ErrInUse means that Windows keeps a file or folder from being replaced while another program has it open.
var ErrInUse = errors.New("open in another program; close it there and try again")

// UntilStopped returns a context that ends when the process is asked to stop. Windows asks by Ctrl-C, by
// Ctrl-Break, and by closing the console or the session, which Go gives as SIGTERM.
func UntilStopped() context.Context {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	// A login that is cut off ends a command as Ctrl-C does, unless it runs under nohup. The terminal and the shell
	// may each send the signal, so a second one is caught too.
	if !signal.Ignored(syscall.SIGHUP) {
		ctx, _ = signal.NotifyContext(ctx, syscall.SIGHUP)
	}
	return ctx
}
