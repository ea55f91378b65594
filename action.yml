name: antbench
description: Fails a pull request that makes a Go benchmark slower, and says which line did it.
inputs:
  args:
    description: More arguments for "antbench compare", one a line, such as --threshold=5%.
    default: ""
  base:
    description: The commit to compare with. By default, the one that the change is merged into, or pushed onto.
    default: ""
  comment:
    description: Whether to keep the report in one comment on the pull request.
    default: "true"
  token:
    description: The token to comment with, and to fetch with if the checkout has kept no credentials. It needs "pull-requests write".
    default: ${{ github.token }}
runs:
  using: composite
  steps:
    # Whatever others can name reaches the script through the environment, and so stays text.
    - shell: bash
      run: '"$GITHUB_ACTION_PATH/scripts/action"'
      env:
        ARGS: ${{ inputs.args }}
        BASE: ${{ inputs.base }}
        COMMENT: ${{ inputs.comment }}
        TOKEN: ${{ inputs.token }}
        MATRIX: ${{ toJSON(matrix) }}
        PR_NUMBER: >-
          ${{ github.event.pull_request.number || github.event.workflow_run.pull_requests[0].number ||
          github.event.issue.pull_request && github.event.issue.number || '' }}
        PR_HEAD: ${{ github.event.pull_request.head.sha || github.event.workflow_run.pull_requests[0].head.sha }}
        PR_BASE: ${{ github.event.pull_request.base.sha || github.event.workflow_run.pull_requests[0].base.sha }}
        PR_COMMITS: ${{ github.event.pull_request.commits }}
        PR_MERGED: ${{ github.event.pull_request.merged }}
        PR_MERGE: ${{ github.event.pull_request.merge_commit_sha }}
        SUBJECT: >-
          ${{ github.event.workflow_run.head_commit.id || github.event.merge_group.head_sha ||
          github.event.check_suite.head_sha || github.event.check_run.head_sha || github.event.sha }}
        SUBJECT_EVENT: ${{ github.event.workflow_run.event }}
        BEFORE: ${{ github.event.merge_group.base_sha || github.event.before }}
        DEFAULT_BRANCH: ${{ github.event.repository.default_branch }}
