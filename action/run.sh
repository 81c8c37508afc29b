#!/usr/bin/env bash
# Installs cdevo from the action's own checkout, and judges the commits from INPUT_BASE to INPUT_HEAD.
set -euo pipefail

base=${INPUT_BASE:-} head=${INPUT_HEAD:-HEAD}
if [[ $base =~ ^0*$ ]]; then
    echo "::error::cdevo has nothing to compare with: this is no pull request, or the branch is new. Set the input 'base'."
    exit 2
fi

# actions/checkout fetches one commit by default, and the merge base lies further back.
if [ "$(git rev-parse --is-shallow-repository)" = true ]; then
    git fetch --quiet --no-tags --unshallow origin
fi
for commit in "$base" "$head"; do
    git rev-parse --quiet --verify --end-of-options "$commit^{commit}" >/dev/null ||
        git fetch --quiet --no-tags --end-of-options origin "$commit"
done

# -I keeps the files of the pull request, in the current folder, off Python's path.
environment=${RUNNER_TEMP:?}/cdevo
"${PYTHON:-python3}" -I -m venv "$environment"
programs=$environment/bin
[ -d "$programs" ] || programs=$environment/Scripts
"$programs/python" -I -m pip install --quiet --disable-pip-version-check --prefer-binary "${GITHUB_ACTION_PATH:?}"

flags=(--from-ref="$base" --to-ref="$head" --allow="${INPUT_ALLOW:-}" --format=github)
if [ "${INPUT_ALL_NOTATIONS:-}" = true ]; then
    flags+=(--all-notations)
fi
exec "$programs/cdevo" hook "${flags[@]}"
