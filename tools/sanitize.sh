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
# Python itself is not built to free everything at exit.
PYTHON=$python PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 \
  PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  tools/test-native.sh "$copy"
