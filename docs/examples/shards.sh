#!/usr/bin/env bash
# Usage: shards.sh N FOLDER BASE HEAD [FLAGS]
# Compares two commits as a Slurm array of N tasks, each alone on its node. All nodes must see FOLDER and the repository.
set -euo pipefail
count=$1 folder=$2
shift 2
mkdir -p "$folder"
# A task that never starts must not leave an earlier run's report in its place.
rm -f "$folder"/part*/report.json
# A task's exit code does not count: the report names a shard that is missing.
sbatch --wait --exclusive --array="1-$count" --output="$folder/%a.log" /dev/stdin "$count" "$folder" "$@" <<'TASK' || true
#!/usr/bin/env bash
exec antbench compare --shard "$SLURM_ARRAY_TASK_ID/$1" --out "$2/part$SLURM_ARRAY_TASK_ID" "${@:3}"
TASK
antbench report "$folder"/part*
