// Package slurm runs a study's missing runs as job arrays.
package slurm

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/study"
	"github.com/antfloor/antfloor/internal/files/atomicfile"
	"github.com/antfloor/antfloor/internal/render/display"
)

// TaskCommand is the hidden command of antfloor that a task runs.
const TaskCommand = "study-task"

const (
	// folder, in the study's, has each batch's runs and each task's log.
	folder = "slurm"
	// A task should be worth its scheduling, and a study should not flood the queue.
	taskLength             = time.Minute
	fewestTasks, mostTasks = 4, 2000
	// The queue is asked ever less often, as each call loads the controller.
	firstPoll, slowestPoll = 500 * time.Millisecond, 30 * time.Second
	mostPollFailures       = 8
	// NFS remembers for up to a minute that a file was not there, so a result can show that long after its task has ended.
	fileDelay, localDelay = 65 * time.Second, 10 * time.Second
)

// Options steer the submission.
type Options struct {
	Sbatch []string
	// Batch is the number of runs in a task, or 0 for about a minute's worth.
	Batch, Retries int
	Log            io.Writer
	Progress       *display.Progress
}

type coordinator struct {
	Options
	store      *study.Store
	arrayLimit int
	batches    map[string][][]study.Run
	// watched has when each task was last seen in the queue, and failures how often a task died on each run.
	watched  map[taskID]time.Time
	failures map[string]int
}

// Run returns when every run has a result. It attaches to the study's jobs that are queued already.
func Run(ctx context.Context, store *study.Store, runs []study.Run, options Options) (err error) {
	if missing, err := store.Missing(runs); err != nil || len(missing) == 0 {
		return err
	}
	if options.Sbatch, err = splitOptions(options.Sbatch); err != nil {
		return err
	}
	// A site may hide its configuration, and then most likely has the default.
	config, _ := call(ctx, "", "scontrol", "show", "config")
	c := &coordinator{
		Options: options, store: store, arrayLimit: arrayLimit(config),
		batches: map[string][][]study.Run{}, watched: map[taskID]time.Time{}, failures: map[string]int{},
	}
	for wait, polls, failures := firstPoll, 0, 0; ; wait, polls = min(wait+wait/10, slowestPoll), polls+1 {
		// The queue is read before the results, so a task that ends in between is not taken for dead.
		tasks, err := queued(ctx, c.prefix())
		if failures++; err == nil {
			if failures = 0; polls == 0 && len(tasks) > 0 {
				c.say("attaching to " + display.Count(len(tasks), "queued task"))
			}
			if done, err := c.step(ctx, runs, tasks); done || err != nil {
				return err
			}
		} else if polls == 0 || failures > mostPollFailures {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(wait):
		}
	}
}

func (c *coordinator) prefix() string { return "antfloor-" + c.store.ID() + "-" }

func (c *coordinator) say(text string) {
	c.Progress.Clear()
	fmt.Fprintln(c.Log, "slurm:", text)
}

// step submits the runs that have no result and are in no queued task.
func (c *coordinator) step(ctx context.Context, runs []study.Run, tasks []taskID) (done bool, err error) {
	missing, err := c.store.Missing(runs)
	if err != nil || len(missing) == 0 {
		return true, err
	}
	c.Progress.Bar(1-float64(len(missing))/float64(len(runs)),
		fmt.Sprintf("%d of %d runs, %s queued", len(runs)-len(missing), len(runs), display.Count(len(tasks), "task")))
	orphans, ended := map[string]bool{}, c.watched
	for _, run := range missing {
		orphans[run.Key()] = true
	}
	c.watched = map[taskID]time.Time{}
	for _, task := range tasks {
		ended[task] = time.Now()
	}
	for task, seen := range ended {
		if slices.Contains(tasks, task) || time.Since(seen) < c.patience(task) {
			c.watched[task] = seen
			delete(ended, task)
			for _, run := range c.runsOf(task) {
				delete(orphans, run.Key())
			}
		}
	}
	for task := range ended {
		if err := c.charge(task, orphans); err != nil {
			return false, err
		}
	}
	return false, c.submit(ctx, slices.DeleteFunc(missing, func(run study.Run) bool { return !orphans[run.Key()] }))
}

// patience is how long after it was last in the queue a task's results may still appear. There is no need to wait for one
// that has said that it failed.
func (c *coordinator) patience(task taskID) time.Duration {
	if text, _ := os.ReadFile(c.logOf(task)); len(text) > 0 {
		return 0
	}
	if isRemote(c.store.Dir) {
		return fileDelay
	}
	return localDelay
}

func (c *coordinator) logOf(task taskID) string {
	return filepath.Join(c.store.Dir, folder, fmt.Sprintf("%s-%d.log", task.batch, task.index))
}

// charge counts a task's death against the run that it was on. One that only ran out of time has got further, and
// dies on another.
func (c *coordinator) charge(task taskID, orphans map[string]bool) error {
	runs := c.runsOf(task)
	i := slices.IndexFunc(runs, func(run study.Run) bool { return orphans[run.Key()] })
	if i < 0 {
		return nil
	}
	log := c.logOf(task)
	if c.failures[runs[i].Key()]++; c.failures[runs[i].Key()] > c.Retries {
		text, _ := os.ReadFile(log)
		return fmt.Errorf("gave up after %s died on the run with seed %d %s; finished runs are kept; %s says: %s",
			display.Count(c.Retries+1, "task"), runs[i].Seed, runs[i].Settings, log,
			cmp.Or(strings.TrimSpace(string(text[max(0, len(text)-400):])),
				"nothing, so check the time limit, and that the nodes see this folder and this program"))
	}
	c.say(fmt.Sprintf("a task ended with %s left, and is submitted again", display.Count(len(runs)-i, "run")))
	return nil
}

// runsOf is empty if the batch's file is gone. Its runs are then submitted again, which does no harm.
func (c *coordinator) runsOf(task taskID) []study.Run {
	if c.batches[task.batch] == nil {
		c.batches[task.batch], _ = readBatch(c.store.Dir, task.batch)
	}
	if tasks := c.batches[task.batch]; task.index < len(tasks) {
		return tasks[task.index]
	}
	return nil
}

func (c *coordinator) submit(ctx context.Context, runs []study.Run) error {
	if len(runs) == 0 {
		return nil
	}
	threads, each, err := c.store.Demand(runs)
	if err != nil {
		return err
	}
	perTask := cmp.Or(c.Batch, max(min(int(taskLength/max(each, 1)), len(runs)/fewestTasks), len(runs)/mostTasks+1))
	for tasks := range slices.Chunk(slices.Collect(slices.Chunk(runs, perTask)), max(1, c.arrayLimit)) {
		if err := c.submitArray(ctx, tasks, threads); err != nil {
			return err
		}
	}
	return nil
}

func (c *coordinator) submitArray(ctx context.Context, tasks [][]study.Run, threads int) error {
	batch := strings.ToLower(rand.Text()[:8])
	program, err := os.Executable()
	data, _ := json.Marshal(tasks)
	err = cmp.Or(err, os.MkdirAll(filepath.Join(c.store.Dir, folder), 0o755), atomicfile.Write(batchPath(c.store.Dir, batch), data))
	if err != nil {
		return err
	}
	// Of two equal options the later wins, so the user's can overrule the first of ours.
	args := slices.Concat([]string{"--output=/dev/null", fmt.Sprint("--cpus-per-task=", threads)}, c.Sbatch, []string{
		"--parsable", "--job-name=" + c.prefix() + batch,
	})
	if c.arrayLimit > 0 {
		args = append(args, fmt.Sprintf("--array=0-%d", len(tasks)-1))
	}
	job, err := call(ctx, script(program, c.store.Dir, batch), "sbatch", args...)
	if err != nil {
		return err
	}
	c.batches[batch] = tasks
	for index := range tasks {
		c.watched[taskID{batch, index}] = time.Now()
	}
	job, _, _ = strings.Cut(strings.TrimSpace(job), ";")
	c.say(fmt.Sprintf("job %s has %s of up to %s", job, display.Count(len(tasks), "task"), display.Count(len(tasks[0]), "run")))
	return nil
}

func batchPath(dir, batch string) string {
	return filepath.Join(dir, folder, filepath.Base(batch)+".json")
}

func readBatch(dir, batch string) (tasks [][]study.Run, err error) {
	data, err := os.ReadFile(batchPath(dir, batch))
	if err == nil {
		err = json.Unmarshal(data, &tasks)
	}
	return tasks, err
}

// RunTask does one task's runs, one after the other.
func RunTask(ctx context.Context, dir, batch string, index int) error {
	store, err := study.Attach(dir)
	if err != nil {
		return err
	}
	tasks, err := readBatch(dir, batch)
	if err != nil || index < 0 || index >= len(tasks) {
		return cmp.Or(err, fmt.Errorf("batch %s has no task %d", batch, index))
	}
	return store.RunMissing(ctx, tasks[index], 1, &display.Progress{})
}
