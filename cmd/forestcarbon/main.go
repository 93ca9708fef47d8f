// Command forestcarbon turns a country's forest inventory history into an annual
// carbon budget, stored as Parquet and queried in DuckDB.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/input/fetch"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/run/slurm"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// The exit codes, which scripts rely on.
const (
	exitFailure  = 1
	exitBadInput = 2
	exitHeld     = 3
	exitTryLater = 75
)

// exitCodes explains the exit codes, for the help and the manual.
var exitCodes = []struct {
	code    int
	meaning string
}{
	{0, "done"},
	{exitFailure, "a failure, such as a full disk or a damaged warehouse"},
	{exitBadInput, "bad usage, config or input"},
	{exitHeld, "a quality gate held the run back"},
	{exitTryLater, "try again later: the warehouse is busy, or a source is down"},
}

func main() {
	os.Exit(execute(system.UntilStopped(), os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs a command line and returns its exit code.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root, started := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if !*started {
		err = fault.Newf("%s", strings.TrimSpace(err.Error())).WithHint("see %s --help", cmd.CommandPath())
	}
	faults := fault.Of(err)
	switch {
	case len(faults) > 1:
		fmt.Fprintf(stderr, "%v\nforestcarbon: %d faults\n", err, len(faults))
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "forestcarbon: interrupted")
	default:
		fmt.Fprintf(stderr, "forestcarbon: %v\n", err)
	}
	return exitCode(err)
}

func exitCode(err error) int {
	switch {
	case errors.Is(err, store.ErrBusy), system.IsInUse(err),
		errors.Is(err, fetch.ErrDown), errors.Is(err, slurm.ErrDown):
		return exitTryLater
	case errors.Is(err, runner.ErrHeld):
		return exitHeld
	case fault.Of(err) != nil:
		return exitBadInput
	default:
		return exitFailure
	}
}
