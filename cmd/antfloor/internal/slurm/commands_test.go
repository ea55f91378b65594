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
	if _, err := splitOptions([]string{"--job-name=mine"}); err == nil {
		t.Error("a job's name must not be overruled")
	}
}
