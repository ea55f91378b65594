package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kballard/go-shellquote"
)

func call(ctx context.Context, stdin, name string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	// These would filter the queue and hide our jobs, or make an array of a job that is none.
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SBATCH_ARRAY_INX=")
	})
	switch err := cmd.Run(); {
	case errors.Is(err, exec.ErrNotFound):
		return "", fmt.Errorf("--slurm needs %s, which is not on the PATH", name)
	case err != nil:
		return "", fmt.Errorf("%s failed: %s", name, cmp.Or(strings.Join(strings.Fields(stderr.String()), " "), err.Error()))
	}
	return stdout.String(), nil
}

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	shortOption   = regexp.MustCompile(`^-[HOQsvW]*[aJM]`)
	maxArrayTasks = regexp.MustCompile(`max_array_tasks=(\d+)`)
)

// arrayLimit is the most tasks in one array, whose indexes run from 0 to MaxArraySize − 1. At 0, arrays are off.
func arrayLimit(config string) int {
	limit := 1001 // Slurm's default
	if match := maxArraySize.FindStringSubmatch(config); match != nil {
		limit, _ = strconv.Atoi(match[1])
	}
	if match := maxArrayTasks.FindStringSubmatch(config); match != nil {
		tasks, _ := strconv.Atoi(match[1])
		limit = min(limit, tasks)
	}
	return limit
}

// taskID is one task of one batch.
type taskID struct {
	batch string
	index int
}

// queued lists a study's tasks that wait or run. They are found by the job's name, so no job's number has to
// be written down, and a kill right after sbatch loses nothing.
func queued(ctx context.Context, prefix string) ([]taskID, error) {
	out, err := call(ctx, "", "squeue", "--noheader", "--all", "--array", "--user="+strconv.Itoa(os.Getuid()), "--format=%K %j")
	var tasks []taskID
	for line := range strings.Lines(out) {
		index, name, _ := strings.Cut(strings.TrimSpace(line), " ")
		if batch, ours := strings.CutPrefix(name, prefix); ours {
			// A job that is no array has N/A here, and is task 0.
			number, _ := strconv.Atoi(index)
			tasks = append(tasks, taskID{batch, number})
		}
	}
	return tasks, err
}

// script redirects its own output, as sbatch would read % and \ in a path as patterns.
func script(program, dir, batch string) string {
	const task = `"${SLURM_ARRAY_TASK_ID:-0}"`
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	return fmt.Sprintf("#!/bin/sh\nexec %s %s %s %s %s >%s%s.log 2>&1\n",
		quote(program), TaskCommand, quote(dir), quote(batch), task, quote(filepath.Join(dir, folder, batch+"-")), task)
}

// splitOptions takes each --sbatch as a shell would, so that one may hold several options. One that starts an option
// and has no other is left whole, as its value may hold spaces or quotes.
func splitOptions(given []string) ([]string, error) {
	for _, name := range []string{"SBATCH_CLUSTERS", "SLURM_CLUSTERS"} {
		if os.Getenv(name) != "" && os.Getenv(name) != os.Getenv("SLURM_CLUSTERS") || strings.Contains(os.Getenv(name), ",") {
			return nil, fmt.Errorf("%s is set, and a study could not find its jobs on another cluster; unset it", name)
		}
	}
	var options []string
	for _, text := range given {
		if name, _, hasValue := strings.Cut(text, "="); hasValue && !strings.Contains(name, " ") && !strings.Contains(text, " -") {
			options = append(options, text)
			continue
		}
		words, err := shellquote.Split(text)
		if err != nil {
			return nil, fmt.Errorf("--sbatch %s: %w", text, err)
		}
		options = append(options, words...)
	}
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		// sbatch takes any unique start of a long option, and bundles short ones that have no value.
		abbreviates := func(long string) bool { return len(name) >= len("--cl") && strings.HasPrefix(long, name) }
		if slices.ContainsFunc([]string{"--array", "--job-name", "--wrap", "--clusters"}, abbreviates) ||
			name == "--j" || shortOption.MatchString(option) {
			return nil, fmt.Errorf("--sbatch %s: a study could not find its jobs with that option", option)
		}
	}
	return options, nil
}
