#!/usr/bin/env bash
# Runs the tests that reach the C++ on a copy built with the address and undefined-behaviour
# sanitizers of GCC.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${PYTHON:-$PWD/.venv/bin/python}
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

"$python" -m pip install --quiet --no-deps --target "$copy" . \
  --config-settings cmake.define.CANON_SANITIZE=ON --config-settings install.strip=false
cp -r tests tools docs pyproject.toml "$copy"
packages=$("$python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
cd "$copy"
# -S keeps the editable installation out. Python itself is not built to free everything at exit.
PYTHONPATH=$packages PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
  LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  "$python" -S -m pytest -q -s -m "not slow and not long" \
  tests/canon/{native,core,labelling,enumeration} tests/canon/existence/test_searching.py \
  tests/canon/vectors/test_extendibility.py tests/canon/classes/test_classification.py
