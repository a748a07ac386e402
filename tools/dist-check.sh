#!/bin/sh
# Install the last commit from a wheel and from git, each in a new environment, and use it elsewhere.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export WTMAINT_CACHE_DIR="$scratch/cache" PIP_CONSTRAINT="$root/constraints.txt"
unset PYTHONPATH WTMAINT_RUNS_DIR

check() {
    "${PYTHON:-python3}" -m venv "$1"
    "$1/bin/pip" install --quiet --no-compile "$2"
    wtmaint="$1/bin/wtmaint"
    package=$("$1/bin/python" -c 'import wtmaint; print(wtmaint.__path__[0])')
    for file in "$package/py.typed" "$package/scenario.schema.json" "$package"-*/licenses/LICENSE; do
        test -f "$file" || { echo "$file is missing" >&2; exit 1; }
    done
    (cd "$root/configs" && git ls-files '*.yaml') | grep -Ev '^(paper|sites)/' | xargs "$wtmaint" validate --quiet
    for model in $("$1/bin/python" -c 'from wtmaint.models import MODELS; print(*MODELS)'); do
        "$wtmaint" init "$model" "$1/$model.yaml" >/dev/null
    done
    "$wtmaint" train grouping/farm-1 --steps 20000 --episodes 500 --runs-dir "$1/runs" --quiet
    "$wtmaint" evaluate grouping/farm-1 --policy latest --episodes 500 --runs-dir "$1/runs" --quiet
    grep -q '<img' "$1/runs/latest/report.html"
    cp -r "$root/examples/filters" "$1/plug-in"
    "$1/bin/pip" install --quiet "./$1/plug-in"
    "$wtmaint" evaluate filters/gearbox --episodes 500 --runs-dir "$1/runs" --quiet
    echo "$1: the scenarios, templates, training, reports and a plug-in work"
}

git clone --quiet "$root" source
"$root/.venv/bin/pip" wheel --quiet --no-deps --wheel-dir dist ./source
rm -rf source
check from-wheel dist/wtmaint-*.whl
check from-git "git+file://$root"
