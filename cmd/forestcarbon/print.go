package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/core/finding"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// Where to find the findings that were not printed in full.
const (
	restInTable = "For every warning and note, add --verbose or query the table findings."
	restByFlag  = "For every warning and note, add --verbose."
)

// verbosity is --quiet and --verbose.
type verbosity struct {
	cmd            *cobra.Command
	quiet, verbose bool
}

func addVerbosityFlags(cmd *cobra.Command) *verbosity {
	v := &verbosity{cmd: cmd}
	cmd.Flags().BoolVar(&v.quiet, "quiet", false, "print nothing but errors")
	cmd.Flags().BoolVar(&v.verbose, "verbose", false, "print every warning and note, with its code")
	cmd.MarkFlagsMutuallyExclusive("quiet", "verbose")
	return v
}

// stdout takes the result, as written for a person.
func (v *verbosity) stdout() io.Writer {
	if v.quiet {
		return io.Discard
	}
	return v.cmd.OutOrStdout()
}

// stderr takes warnings and progress, but no errors.
func (v *verbosity) stderr() io.Writer {
	if v.quiet {
		return io.Discard
	}
	return v.cmd.ErrOrStderr()
}

// printFindings prints a run's findings in brief and says where the rest is, or with
// --verbose prints them all.
func (v *verbosity) printFindings(findings []manifest.Finding, rest string) {
	if v.verbose {
		printLines(v.stderr(), finding.All(findings))
		return
	}
	lines := finding.Brief(findings)
	if len(lines) > 0 {
		printLines(v.stderr(), append(lines, rest))
	}
}

// printReaderFindings prints what a reader skipped or guessed, where no run keeps it.
func printReaderFindings(w io.Writer, findings []manifest.Finding) {
	printLines(w, finding.Merged(findings))
}

// printNotices warns of what concerns the warehouse, and not a run's numbers.
func printNotices(w io.Writer, notices []string) {
	for _, notice := range notices {
		fmt.Fprintln(w, "warning:", notice)
	}
}

// printNotes prints what must be known of a result, where that has no place for it.
func printNotes(w io.Writer, notes []string) {
	for _, note := range notes {
		fmt.Fprintln(w, "note:", note)
	}
}

func printLines(w io.Writer, lines []string) {
	for _, line := range lines {
		fmt.Fprintln(w, line)
	}
}
