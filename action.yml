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
    description: The token to comment with. It needs "pull-requests write".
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
        PR_NUMBER: ${{ github.event.pull_request.number }}
        PR_HEAD: ${{ github.event.pull_request.head.sha }}
        PR_BASE: ${{ github.event.pull_request.base.sha }}
        PR_COMMITS: ${{ github.event.pull_request.commits }}
        BEFORE: ${{ github.event.merge_group.base_sha || github.event.before }}
