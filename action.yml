name: cdevo
description: Fails a pull request that changes what a class diagram means, unless that is allowed or declared.
inputs:
  base:
    description: The commit to compare with. By default, the base of the pull request, or what a push replaced.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
  head:
    description: The commit to judge.
    default: ${{ github.event.pull_request.head.sha || github.sha }}
  allow:
    description: Verdicts that may pass, comma-separated, beside those of .cdevo.toml.
    default: ""
  all-notations:
    description: Set to true to gate PlantUML, Mermaid and Ecore too.
    default: "false"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_HEAD: ${{ inputs.head }}
        INPUT_ALLOW: ${{ inputs.allow }}
        INPUT_ALL_NOTATIONS: ${{ inputs.all-notations }}
      run: bash "$GITHUB_ACTION_PATH/action/run.sh"
