package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/run/slurm"
)

// executorFlags are --executor, --shards and --sbatch.
type executorFlags struct {
	name  string
	array slurm.Array
}

func addExecutorFlags(cmd *cobra.Command) *executorFlags {
	f := &executorFlags{}
	cmd.Flags().StringVar(&f.name, "executor", "local", "`WHERE` the batches and draws are computed: local or slurm")
	cmd.Flags().IntVar(&f.array.Shards, "shards", 32, "put at most `N` tasks in a Slurm job array")
	cmd.Flags().StringArrayVar(&f.array.Args, "sbatch", nil,
		"an `ARGUMENT` for sbatch, as in --sbatch=--mem=2G; may be repeated")
	offerValues(cmd, "executor", "local", "slurm")
	return f
}

// executor returns nil for a local run. The log gets a line for each job array.
func (f *executorFlags) executor(cmd *cobra.Command, log io.Writer) (runner.Executor, error) {
	switch {
	case f.name == "local" && (cmd.Flags().Changed("shards") || f.array.Args != nil):
		return nil, fault.Newf("--shards and --sbatch are for a cluster").WithHint("add --executor slurm")
	case f.name == "local":
		return nil, nil
	case f.name != "slurm":
		return nil, fault.Newf("there is no executor %q", f.name).WithHint("use local or slurm")
	case f.array.Shards < 1:
		return nil, fault.Newf("--shards must be at least 1")
	}
	if err := slurm.Check(); err != nil {
		return nil, err
	}
	var err error
	f.array.Program, err = os.Executable()
	f.array.Log = log
	return f.array.Execute, err
}
