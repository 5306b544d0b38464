#!/usr/bin/env bash
# Install the wheel into three environments, and run the small config in each. Run it by hand, with
# micromamba on the path:
#
#   tests/environments.sh [lowest] [newest] [conda]
#
#   lowest   the oldest Python, and the lowest version of each dependency that pyproject.toml allows
#   newest   the newest Python on conda-forge, and the newest dependencies from pip
#   conda    environment.yml
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

create() {
    micromamba create --quiet --yes --override-channels --channel conda-forge --prefix "$@"
}

install_lowest() {
    create "$1" python=3.11 uv
    # uv takes the lowest versions only of what it is asked for directly, as in pyproject.toml.
    "$1/bin/uv" pip install --quiet --python "$1/bin/python" --resolution lowest-direct \
        --requirement "$root/pyproject.toml"
    "$1/bin/uv" pip install --quiet --python "$1/bin/python" --no-deps "$wheel"
}

install_newest() {
    create "$1" python pip
    "$1/bin/python" -m pip install --quiet "$wheel"
}

install_conda() {
    sed "s|- -e \.|- $wheel|" "$root/environment.yml" >"$work/environment.yml"
    create "$1" --file "$work/environment.yml"
}

run_small_config() {
    mkdir "$1/study" && cd "$1/study"
    export PATH=$1/bin:$PATH
    localpath init 2>/dev/null
    cp "$root/tests/small.yaml" config.yaml
    snakemake all article compare predictions splits --cores 2 >log 2>&1 || { cat log; exit 1; }
    test -s results/report.html -a -s results/article.pdf
    # Every environment must give the same AUCs, to ten digits.
    python -c 'import pandas; print(*pandas.read_csv("results/accuracy.csv").auc_mean.round(10))' >aucs
    cp --no-clobber aucs "$work/aucs" 2>/dev/null || true
    diff aucs "$work/aucs"
    python -c 'from localpath.study.jobs.provenance import versions; print(versions())'
}

make --silent --directory "$root" .venv/ready
"$root/.venv/bin/python" -m pip --quiet --disable-pip-version-check wheel --no-deps \
    --no-build-isolation --wheel-dir "$work" "$root"
wheel=$(echo "$work"/localpath-*.whl)

[ $# -gt 0 ] || set -- lowest newest conda
for name in "$@"; do
    "install_$name" "$work/$name"
    (run_small_config "$work/$name")
    echo "$name: the small config ran."
done
