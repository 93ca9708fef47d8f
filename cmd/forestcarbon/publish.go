package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newPublishCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "publish REF",
		Short: "Approve a draft: make it current, with who and why",
		Long: `Make a stored run current, if it passes its SQL tests and the config's quality
gates against the run that is current now. Otherwise exit 3. The publication is
recorded with --by and --note, and the config's on_change is called.` + refHelp,
		Example: `  forestcarbon publish 5f3a9c --by "A. Virtanen" --note "2024 drain, checked against the yearbook"
  forestcarbon publish storm-year --force --note "the fellings are right"`,
		Args: cobra.ExactArgs(1),
	}
	flags := addPublishFlags(cmd)
	force := cmd.Flags().Bool("force", false, "publish in spite of failed gates, and record them")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		home, err := flags.open(cmd)
		if err != nil {
			return err
		}
		report, err := refresh.Publish(cmd.Context(), home, args[0], *force, flags.options)
		printPublished(cmd, report)
		if report.Status == refresh.Held {
			fmt.Fprint(cmd.ErrOrStderr(), report.Text())
		}
		return err
	}
	return cmd
}

// publishFlags are those that publish and restore share.
type publishFlags struct {
	warehouse *warehouseFlag
	config    string
	options   refresh.Options
}

func addPublishFlags(cmd *cobra.Command) *publishFlags {
	f := &publishFlags{warehouse: addWarehouseFlag(cmd)}
	cmd.Flags().StringVarP(&f.config, "config", "c", "",
		"the config `FILE` with the gates and on_change (default: ./"+project.ConfigFile+", if there is one)")
	addRecordFlags(cmd, &f.options.Record)
	addWaitFlag(cmd, &f.options.Wait)
	cmd.ValidArgsFunction = f.warehouse.completeRef
	return f
}

func addRecordFlags(cmd *cobra.Command, record *store.Publication) {
	cmd.Flags().StringVar(&record.By, "by", "", "the `NAME` of who publishes (default: the user's login)")
	cmd.Flags().StringVar(&record.Note, "note", "", "the `TEXT` that says why, for the record of publications")
}

// open completes the options, and returns the config whose section refresh applies.
func (f *publishFlags) open(cmd *cobra.Command) (home *project.Project, err error) {
	f.options.Stderr = cmd.ErrOrStderr()
	f.options.HookOutput = cmd.ErrOrStderr()
	if f.config != "" {
		home, err = project.Open(f.config, config.Overrides{Environment: true})
		if err == nil {
			f.options.Warehouse = home.Warehouse(f.warehouse.given)
		}
		return home, err
	}
	f.options.Warehouse, err = f.warehouse.dir()
	if err != nil {
		return nil, err
	}
	return localConfig(f.options.Warehouse, nil)
}

// homeOf returns the config whose section refresh applies to a run of p. That of a stored run never does,
// since it could hold a command.
func (f *projectFlags) homeOf(p *project.Project, warehouse string, stored bool) (*project.Project, error) {
	if !stored && (p.File != "" || p.Config.Refresh != nil) {
		return p, nil
	}
	set := slices.DeleteFunc(slices.Clone(f.set), func(pair string) bool { return !strings.HasPrefix(pair, "refresh") })
	return localConfig(warehouse, set)
}

// localConfig returns ./forestcarbon.yaml, unless that cannot be read or is for another warehouse. Then
// it returns a config of nothing but the overrides.
func localConfig(warehouse string, set []string) (*project.Project, error) {
	overrides := config.Overrides{Environment: true, Set: set}
	p, err := project.Open(project.ConfigFile, overrides)
	if err == nil && (p.Config.Warehouse == "" || samePath(p.Warehouse(""), warehouse)) {
		return p, nil
	}
	return project.Parse("", nil, nil, overrides)
}

// printPublished says which run is current, if the command got that far.
func printPublished(cmd *cobra.Command, report *refresh.Report) {
	printNotices(cmd.ErrOrStderr(), report.Notices)
	state := "now"
	switch report.Status {
	case refresh.Published:
	case refresh.Unchanged:
		state = "already"
	default:
		return
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Run %s is %s current\n", store.Short(report.RunID), state)
	for _, reason := range report.Reasons {
		fmt.Fprintln(cmd.OutOrStdout(), "  accepted:", reason)
	}
}
