package main

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func addThreadsFlag(cmd *cobra.Command, threads *int) {
	cmd.Flags().IntVar(threads, "threads", 0, "use `N` cores (default: all); the numbers are the same")
}

func addWaitFlag(cmd *cobra.Command, wait *time.Duration) {
	cmd.Flags().DurationVar(wait, "wait", 0, "wait this `TIME` for another writer, such as 10m, before exit 75")
}

func addFormatFlag(cmd *cobra.Command) *render.Format {
	format := render.Table
	cmd.Flags().Var(&format, "format", "table or markdown for a person, or csv or json with exact numbers")
	offerValues(cmd, "format", render.Formats()...)
	return &format
}

func parseYears(text string) (table.Span, error) {
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	if errors.Join(errFirst, errLast) != nil || first > last || first <= 0 {
		return table.Span{}, fault.Newf("--years %s is no range of years", text).
			WithHint("write it as 2004 or 1990-2004")
	}
	return table.Span{First: first, Last: last}, nil
}
