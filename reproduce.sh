#!/usr/bin/env bash
# Everything is installed into .venv, at the versions in constraints.txt.
set -euo pipefail
cd "$(dirname "$0")"

usage() {
  cat <<'END'
usage: ./reproduce.sh [COMMAND]
  (none)     recompute everything and build the book in _build/html
  test       test all the logic and run each notebook once; further arguments go to pytest
  test --all also test the site and JupyterLab in browsers, the PDF, and chapters with other inputs
  lint       run ruff and mypy
  lab        open your own copies of the notebooks in JupyterLab; they are kept in my-notebooks
  edit       for authors: open the book's own notebooks in JupyterLab
  chapter    build one page alone in _build/chapter, as in: ./reproduce.sh chapter markdown
  sync       make each page's text and notebook agree, and renew stale outputs;
             name pages to do only those
  pdf        build the book and print it to _build/lotsize.pdf (needs Chromium or Chrome)
  benchmark  measure the solvers, Problem, explain and the files, and rewrite the tables in benchmarks/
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
unset PIP_TARGET PIP_PREFIX PIP_ROOT  # each would send an installation elsewhere
export PIP_USER=0 PIP_REQUIRE_VIRTUALENV=1 PYTHONUTF8=1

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

# The environment's own Python. Windows keeps it in Scripts, and other systems in bin.
venv_python() {
  for path in .venv/bin/python .venv/Scripts/python.exe .venv/Scripts/python; do
    if "$path" -c '' 2>/dev/null; then
      echo "$PWD/$path"
      return
    fi
  done
  return 1
}

has() {
  cat pyproject.toml constraints.txt | cmp -s - ".venv/has-$1"
}

# install EXTRAS: does nothing if they are there already, at the pinned versions.
# It sets $python, through which every tool is run, so that none is taken from outside.
install() {
  if [ "$(cat .venv/made-in 2>/dev/null)" != "$PWD" ] || ! venv_python >/dev/null; then
    maker=$(find_python)
    "$maker" -m venv --clear .venv ||
      fail "$maker can't make a virtual environment. On Debian or Ubuntu, install python3-venv."
    echo "$PWD" >.venv/made-in
  fi
  python=$(venv_python) || fail "the virtual environment .venv has no Python that runs."
  PATH=$(dirname "$python"):$PATH
  if ! has "$1" && ! has dev; then  # dev includes all the other extras
    echo "Installing the pinned packages for $1 into .venv; the first time takes a few minutes."
    { "$python" -m pip install -q -c constraints.txt hatchling editables &&
      "$python" -m pip install -q -c constraints.txt --no-build-isolation -e ".[$1]"; } ||
      fail "the installation failed; it needs a connection to a Python package index."
    cat pyproject.toml constraints.txt >".venv/has-$1"
  fi
}

jupyter_book() {
  "$python" -c 'from jupyter_book.cli.main import main; main()' build . --warningiserror --keep-going "$@"
}

build() {
  rm -rf _build/html _build/jupyter_execute _build/.doctrees
  jupyter_book --all --nitpick
}

command=${1:-book}
shift || true
case $command in
  book) install book; build ;;
  test)
    install dev
    # One worker for each core, so more threads in a worker would only compete.
    export OPENBLAS_NUM_THREADS=1 XDG_CONFIG_HOME=$cache/config
    if [ "${1:-}" = --all ]; then set -- -m 'slow or not slow' "${@:2}"; fi
    "$python" -m pytest --numprocesses auto --maxprocesses 4 --dist loadgroup "$@"
    ;;
  lint)
    install dev
    "$python" -m ruff check .
    "$python" -m ruff format --check .
    "$python" -m mypy
    ;;
  lab | edit) install lab; exec "$python" website/lab.py "$command" "$@" ;;
  sync) install book; "$python" website/sync.py "$@" ;;
  chapter)
    name=$(basename "${1:-}" .md)
    [ -f "book/$name.md" ] || fail "name a page of book/, as in: ./reproduce.sh chapter markdown"
    install book
    rm -rf _build/chapter
    LOTSIZE_ONLY=$name jupyter_book --path-output _build/chapter --quiet
    echo "Open _build/chapter/_build/html/book/$name.html. The other pages there have no results."
    ;;
  pdf)
    install pdf
    "$python" website/browser.py
    LOTSIZE_WITH_PDF=1 build
    XDG_CONFIG_HOME=$cache/config "$python" website/pdf.py
    ;;
  benchmark)
    install xlsx
    # stockpyl pins an old Sphinx, which its order quantity does not need.
    "$python" -m pip install -q --no-deps --upgrade --target "$cache/stockpyl" stockpyl==1.0.2
    PYTHONPATH=$cache/stockpyl OPENBLAS_NUM_THREADS=1 "$python" benchmarks/run.py
    OPENBLAS_NUM_THREADS=1 "$python" benchmarks/problem.py
    OPENBLAS_NUM_THREADS=1 "$python" benchmarks/phase.py
    OPENBLAS_NUM_THREADS=1 "$python" benchmarks/formulas.py
    OPENBLAS_NUM_THREADS=1 "$python" benchmarks/explain.py
    OPENBLAS_NUM_THREADS=1 "$python" benchmarks/files.py
    ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
