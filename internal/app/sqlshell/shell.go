// Package sqlshell asks a person for queries on a terminal, with line editing, history and completion.
package sqlshell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/peterh/liner"

	"github.com/forestcarbon/forestcarbon/internal/base/atomicfile"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

const help = `End a query with a semicolon. Tab completes names, and the arrows and Ctrl-R bring back earlier queries.
  .tables        list the tables and views
  .tables NAME   list the columns of one
  .format NAME   print as table, csv, json or markdown
  .quit          leave, as Ctrl-D does
`

// Shell is a session on one run.
type Shell struct {
	Out, Err  io.Writer
	Format    render.Format
	Relations []catalog.Relation
	// HistoryFile keeps the queries between sessions. If it is empty, they are not kept.
	HistoryFile string
	// Query runs a query and prints its rows. Describe lists the tables, or the columns of the named one.
	Query    func(ctx context.Context, sql string, format render.Format) error
	Describe func(name string, format render.Format) error
}

// prompter gives the lines that a person types.
type prompter interface {
	Prompt(prompt string) (string, error)
	AppendHistory(entry string)
}

// Run serves the terminal until the person leaves. Ctrl-C ends only the query at hand.
func (s *Shell) Run(ctx context.Context) error {
	terminal := liner.NewLiner()
	terminal.SetCtrlCAborts(true)
	terminal.SetMultiLineMode(true)
	terminal.SetTabCompletionStyle(liner.TabPrints)
	terminal.SetWordCompleter(s.complete)
	if file, err := os.Open(s.HistoryFile); err == nil {
		_, _ = terminal.ReadHistory(file) // a session is of use without its history
		_ = file.Close()
	}

	fmt.Fprintln(s.Err, "End a query with a semicolon. Tab completes names, and .help says more.")
	err := s.serve(ctx, terminal)
	if s.HistoryFile != "" {
		failure := atomicfile.Write(s.HistoryFile, func(w io.Writer) error {
			_, err := terminal.WriteHistory(w)
			return err
		})
		s.report(failure)
	}
	return errors.Join(err, terminal.Close())
}

func (s *Shell) serve(ctx context.Context, terminal prompter) error {
	var lines []string
	for {
		prompt := "sql> "
		if len(lines) > 0 {
			prompt = "...> "
		}
		line, err := terminal.Prompt(prompt)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			lines = nil
			continue
		case errors.Is(err, io.EOF):
			fmt.Fprintln(s.Err)
			return nil
		case err != nil:
			return err
		}

		words := strings.Fields(strings.TrimSuffix(strings.TrimSpace(line), ";"))
		if len(lines) == 0 && len(words) == 0 {
			continue
		}
		if len(lines) == 0 && (strings.HasPrefix(words[0], ".") || isQuit(words[0])) {
			if isQuit(words[0]) {
				return nil
			}
			terminal.AppendHistory(line)
			s.report(s.command(words))
			continue
		}

		lines = append(lines, line)
		query := strings.Join(lines, "\n")
		if isComplete(query) {
			terminal.AppendHistory(onOneLine(query))
			s.report(s.run(ctx, query))
			lines = nil
		}
	}
}

func isQuit(word string) bool {
	word = strings.TrimPrefix(strings.ToLower(word), ".")
	return word == "quit" || word == "exit" || word == `\q`
}

func (s *Shell) run(ctx context.Context, query string) error {
	ctx, stop := signal.NotifyContext(context.WithoutCancel(ctx), os.Interrupt)
	defer stop()
	err := s.Query(ctx, query, s.Format)
	if ctx.Err() != nil {
		return errors.New("the query was interrupted")
	}
	return err
}

func (s *Shell) command(words []string) error {
	argument := strings.Join(words[1:], " ")
	switch words[0] {
	case ".tables":
		return s.Describe(argument, s.Format)
	case ".format":
		return s.Format.Set(argument)
	case ".help":
		_, err := io.WriteString(s.Out, help)
		return err
	}
	return fmt.Errorf("there is no command %s; .help lists them", words[0])
}

func (s *Shell) report(err error) {
	if err != nil {
		fmt.Fprintln(s.Err, "error:", render.Printable(err.Error()))
	}
}
