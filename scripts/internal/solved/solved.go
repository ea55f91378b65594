// Package solved runs a solver's command line, and reads the layout file that it prints.
package solved

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
)

// Layout is the part of a layout file that the scripts use.
type Layout struct {
	Cost float64
	Run  struct {
		Seconds, Ants float64
		Kernels       string
	}
}

// Run passes on the command's standard error.
func Run(command ...string) (Layout, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return Layout{}, fmt.Errorf("%v: %w", command, err)
	}
	var l Layout
	err = json.Unmarshal(out, &l)
	return l, err
}
