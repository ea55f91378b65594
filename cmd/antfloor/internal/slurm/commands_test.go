package slurm

import (
	"slices"
	"testing"
)

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"": 1001, "MaxArraySize            = 0\n": 0, "MaxArraySize = 5000\nSchedulerParameters = defer,max_array_tasks=200\n": 200,
	} {
		if got := arrayLimit(config); got != want {
			t.Errorf("%q: got %d", config, got)
		}
	}
}

func TestSbatchOptions(t *testing.T) {
	got, err := splitOptions([]string{"--comment=it's a b", `-p short --mail-user='a b'`})
	if want := []string{"--comment=it's a b", "-p", "short", "--mail-user=a b"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	for option, allowed := range map[string]bool{
		"--job-name=mine": false, "--cluster=b": false, "--job x": false,
		"-QMb": false, "--cluster-constraint=a": true, "--account=a": true,
	} {
		if _, err := splitOptions([]string{option}); (err == nil) != allowed {
			t.Errorf("%s: %v", option, err)
		}
	}
	t.Setenv("SBATCH_CLUSTERS", "other")
	if _, err := splitOptions(nil); err == nil {
		t.Error("the environment must not send jobs out of sight")
	}
}
