package refresh

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"time"
)

// jsonLog is the JSON log of a refresh.
type jsonLog struct {
	log  *slog.Logger
	file *os.File
}

// openLog leaves a logger that can be used, whatever it returns.
func (r *publisher) openLog() (err error) {
	out := io.Discard
	switch name := r.settings.LogFile; name {
	case "":
	case "-":
		out = r.Stderr
	default:
		err = createLike(r.path(name), func() (err error) {
			r.file, err = os.OpenFile(r.path(name), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
			return err
		})
		if err != nil {
			err = fmt.Errorf("refresh.log_file: %w", err)
		} else {
			out = r.file
		}
	}
	r.log = slog.New(slog.NewJSONHandler(out, nil)).With("pipeline", r.report.Name)
	return err
}

func (r *publisher) logEnd(outcome error) {
	for _, reason := range r.report.Reasons {
		r.log.Warn("gate failed", "reason", reason)
	}
	level := slog.LevelInfo
	log := r.log
	if outcome != nil {
		level = slog.LevelError
		log = log.With("error", outcome.Error())
	}
	log.Log(context.Background(), level, "refresh ended",
		"status", r.report.Status,
		"exit_code", r.exitCode(outcome),
		"run_id", r.report.RunID,
		"previous_run_id", r.report.Previous.ID,
		"revised_rows", len(r.report.Revisions),
		"seconds", time.Since(r.started).Seconds())
}

func (r *publisher) closeLog() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}
