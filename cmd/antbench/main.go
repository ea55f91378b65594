// Command antbench runs, profiles and judges the benchmarks of any Go module.
package main

import (
	"os"

	"github.com/antfloor/antfloor/bench/cli"
	"github.com/antfloor/antfloor/internal/command"
)

func main() { os.Exit(cli.Run(command.Interruptible(), os.Args[1:], os.Stdout, os.Stderr)) }
