package refresh

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"
)

// writeMetrics replaces the Prometheus textfile in one step. What this refresh
// has no new value for, such as the time of the last success, is carried over.
func (r *publisher) writeMetrics(outcome error) error {
	if r.settings.MetricsFile == "" {
		return nil
	}
	path := r.path(r.settings.MetricsFile)
	earlier := readMetrics(path)
	label := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(r.report.Name)
	var text strings.Builder
	gauge := func(name, help string, known bool, value float64) {
		name = "forestcarbon_" + name
		if !known {
			value = earlier[name]
		}
		fmt.Fprintf(&text, "# HELP %s %s\n# TYPE %s gauge\n%s{pipeline=\"%s\"} %s\n",
			name, help, name, name, label, strconv.FormatFloat(value, 'f', -1, 64))
	}

	status := r.report.Status
	now := float64(time.Now().Unix())
	succeeded := status == Published || status == Unchanged
	gauge("refresh_last_success_timestamp_seconds",
		"When a refresh last published a run, made a draft or found nothing changed; 0 if never.",
		succeeded || status == Draft, now)
	waiting := 0.0
	if status == Draft {
		waiting = 1
	}
	gauge("refresh_draft_waiting", "1 if the last refresh left a draft that waits for approval.", true, waiting)
	gauge("refresh_last_change_timestamp_seconds", "When a refresh last published a run; 0 if never.",
		status == Published, now)
	gauge("refresh_last_attempt_timestamp_seconds", "When the last refresh ended.", true, now)
	gauge("refresh_exit_code", "The exit code of the last refresh.", true, float64(r.exitCode(outcome)))
	gauge("refresh_duration_seconds", "How long the last refresh took.", true,
		time.Since(r.started).Round(time.Millisecond).Seconds())
	gauge("refresh_revised_rows", "Input rows that the last refresh found revised, added or removed.", true,
		float64(len(r.report.Revisions)))

	sink, estimated := r.report.latestSink()
	_, had := earlier["forestcarbon_latest_year"]
	if (succeeded && estimated) || (!succeeded && had) {
		gauge("latest_year", "The last year of the national budget, as of the last success.", succeeded,
			float64(sink.Year))
		gauge("net_co2_tonnes", "The national net_co2_t of that year; a sink is negative.", succeeded, sink.Latest)
	}
	if err := replaceFile(path, text.String()); err != nil {
		return fmt.Errorf("refresh.metrics_file: %w", err)
	}
	return nil
}

// readMetrics returns the values in a textfile, or none if it cannot be read.
func readMetrics(path string) map[string]float64 {
	values := map[string]float64{}
	data, _ := os.ReadFile(path)
	for line := range strings.Lines(string(data)) {
		name, _, labelled := strings.Cut(line, "{")
		lastWord := strings.TrimSpace(line[strings.LastIndex(line, " ")+1:])
		v, err := strconv.ParseFloat(lastWord, 64)
		if labelled && err == nil {
			values[name] = v
		}
	}
	return values
}
