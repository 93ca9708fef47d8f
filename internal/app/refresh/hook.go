package refresh

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// insideHook names the warehouse whose hook started this process, if one did.
const insideHook = "FORESTCARBON_HOOK_OF"

// announce calls on_change, unless it has worked for the latest publication. So a call that failed, or
// that a command without the config could not make, is made by the next command that has it.
func (r *publisher) announce(ctx context.Context) error {
	s, err := store.Open(r.Warehouse)
	if err != nil || ctx.Err() != nil || os.Getenv(insideHook) == s.Dir() {
		return nil //nolint:nilerr // the command's own work has reported that
	}
	if r.settings.OnChange == "" {
		if log, _ := s.Unannounced(); log != nil && r.report.Status == Published && r.configFile() == "" {
			r.report.Notices = append(r.report.Notices,
				"on_change was not called, since this command has no config file; the next refresh calls it")
		}
		return nil
	}
	const grace = 5 * time.Second
	return s.Announce(ctx, r.Wait+r.hookTimeout()+grace, func(p store.Publication, heard string) error {
		report := r.reportOn(s, p, heard)
		err := r.hook(ctx, "on_change", r.settings.OnChange, report, nil,
			"FORESTCARBON_ACTION="+p.Action, "FORESTCARBON_PUBLISHED_BY="+p.By, "FORESTCARBON_NOTE="+p.Note)
		if err != nil {
			return fmt.Errorf("%w; run %s is current, and the next refresh calls it again", err, store.Short(p.Run))
		}
		return nil
	})
}

// reportOn tells how a published run differs from the one of which the hook last heard.
func (r *publisher) reportOn(s *store.Store, p store.Publication, heard string) *Report {
	if r.report.Status == Published && r.report.RunID == p.Run && r.report.Previous.ID == heard && heard != "" {
		return r.report
	}
	report := &Report{Name: r.report.Name, Status: Published}
	if heard != "" {
		report.Summary, _ = summaryOf(s, heard, p.Run) // an old run that is lost only shortens the report
	} else {
		report.Sink, _ = sinkOf(s, p.Run, p.Run)
	}
	report.RunID = p.Run
	report.Previous.ID = heard
	return report
}

func (r *publisher) hookTimeout() time.Duration {
	return time.Duration(r.settings.HookTimeoutSeconds * float64(time.Second))
}

// hook calls one of the user's commands in the config's folder. The summary goes by
// standard input and the environment, never into the command, so that
// a publisher's text cannot become part of it.
func (r *publisher) hook(ctx context.Context, key, line string, report *Report, outcome error, env ...string) error {
	if line == "" {
		return nil
	}
	warehouse, err := filepath.Abs(r.Warehouse)
	if err != nil {
		return err
	}
	text := report.Text()
	if outcome != nil {
		text += fmt.Sprintf("forestcarbon: %v\n", outcome)
	}

	limited, cancel := context.WithTimeout(ctx, r.hookTimeout())
	defer cancel()
	cmd := system.Shell(limited, line)
	system.EndWithChildren(cmd)
	cmd.Dir = r.project.Dir
	cmd.Stdin = strings.NewReader(text)
	cmd.Stdout = r.HookOutput
	cmd.Stderr = r.Stderr
	cmd.Env = append(os.Environ(),
		"PATH="+pathWithProgram(),
		"FORESTCARBON_STATUS="+report.Status,
		"FORESTCARBON_EXIT_CODE="+strconv.Itoa(r.exitCode(outcome)),
		"FORESTCARBON_RUN_ID="+report.RunID,
		"FORESTCARBON_PREVIOUS_RUN_ID="+report.Previous.ID,
		"FORESTCARBON_WAREHOUSE="+warehouse,
		insideHook+"="+warehouse,
	)
	cmd.Env = append(cmd.Env, env...)
	if r.Record.Action != actionRefresh { // a person is at work, and not the service
		system.AsOwnerOf(cmd, warehouse)
	}
	cmd.WaitDelay = time.Second

	err = cmd.Run()
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay): // it left something in the background
		r.log.Info("hook called", "hook", key)
		return nil
	case ctx.Err() == nil && limited.Err() != nil:
		return fmt.Errorf("refresh.%s did not end in %g s (refresh.hook_timeout_seconds)",
			key, r.settings.HookTimeoutSeconds)
	default:
		return fmt.Errorf("refresh.%s failed: %w", key, err)
	}
}

// pathWithProgram returns PATH with this program's folder at its end, since cron's lacks /usr/local/bin.
func pathWithProgram() string {
	folders := filepath.SplitList(os.Getenv("PATH"))
	if filepath.IsAbs(os.Args[0]) { // which may be a link to a file of another name
		folders = append(folders, filepath.Dir(os.Args[0]))
	}
	if program, err := os.Executable(); err == nil {
		folders = append(folders, filepath.Dir(program))
	}
	return strings.Join(folders, string(filepath.ListSeparator))
}
