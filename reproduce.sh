#!/usr/bin/env bash
# Everything is installed into .venv, at the versions in constraints.txt.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  cat <<'END'
usage: ./reproduce.sh [COMMAND]
  (none)     recompute everything and build the book in _build/html
  test       run the tests; further arguments go to pytest
  lint       run ruff and mypy
  lab        open the chapters in JupyterLab
  sync       make each chapter's notebook and text agree, without outputs
  pdf        build the book and print it to _build/lotsize.pdf (needs Chromium or Chrome)
  benchmark  time the solvers and rewrite benchmarks/results.md
Set PYTHON to choose the Python that makes the environment.
END
}

fail() {
  echo "reproduce.sh: $*" >&2
  exit 2
}

# Keep every tool's caches and settings inside the checkout.
cache=$PWD/.cache
export PIP_CACHE_DIR=$cache/pip PIP_DISABLE_PIP_VERSION_CHECK=1 XDG_CACHE_HOME=$cache
export MPLCONFIGDIR=$cache/matplotlib IPYTHONDIR=$cache/ipython
export JUPYTER_CONFIG_DIR=$cache/jupyter/config JUPYTER_DATA_DIR=$cache/jupyter/data
export JUPYTER_RUNTIME_DIR=$cache/jupyter/runtime

find_python() {
  for name in ${PYTHON:+"$PYTHON"} python3 python python3.13 python3.12 python3.11; do
    if "$name" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
      echo "$name"
      return
    fi
    [ -z "${PYTHON:-}" ] || break
  done
  fail "Python 3.11 or later is needed. Install it, or set PYTHON to its path."
}

# install EXTRAS: does nothing if they are there already, at the pinned versions.
install() {
  if [ "$(cat .venv/made-in 2>/dev/null)" != "$PWD" ] || ! .venv/bin/python -c '' 2>/dev/null; then
    python=$(find_python)
    "$python" -m venv --clear .venv ||
      fail "$python can't make a virtual environment. On Debian or Ubuntu, install python3-venv."
    echo "$PWD" >.venv/made-in
  fi
  export PATH=$PWD/.venv/bin:$PATH
  if ! cat pyproject.toml constraints.txt | cmp -s - ".venv/has-$1"; then
    echo "Installing the pinned packages for $1 into .venv; the first time takes a few minutes."
    { python -m pip install -q -c constraints.txt hatchling editables &&
      python -m pip install -q -c constraints.txt --no-build-isolation -e ".[$1]"; } ||
      fail "the installation failed; it needs a connection to a Python package index."
    cat pyproject.toml constraints.txt >".venv/has-$1"
  fi
}

build() {
  rm -rf _build/html _build/jupyter_execute _build/.doctrees
  jupyter-book build . --all --warningiserror --nitpick --keep-going
}

command=${1:-book}
shift || true
case $command in
  book) install book; build ;;
  test) install dev; XDG_CONFIG_HOME=$cache/config pytest "$@" ;;
  lint) install dev; ruff check .; ruff format --check .; mypy ;;
  lab) install lab; exec jupyter lab --LabApp.default_url=/lab/tree/book/index.ipynb "$@" ;;
  sync) install book; python website/sync.py ;;
  pdf) install pdf; python website/browser.py; build; XDG_CONFIG_HOME=$cache/config python website/pdf.py ;;
  benchmark)
    install xlsx
    # stockpyl pins an old Sphinx, which its order quantity does not need.
    python -m pip install -q --no-deps --upgrade --target "$cache/stockpyl" stockpyl==1.0.2
    PYTHONPATH=$cache/stockpyl OPENBLAS_NUM_THREADS=1 python benchmarks/run.py
    ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
