#!/usr/bin/env bash
# Builds the C++ as a Mac does, with clang and libc++, and tests it. Then compiles it for arm64.
# Warnings are errors in both.
set -euo pipefail
cd "$(dirname "$0")/.."
python=${PYTHON:-$PWD/.venv/bin/python}
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

"$python" -m pip install --quiet --target "$copy/headers" 'nanobind>=3.1,<4'
find canon/native -name '*.cpp' -print0 | xargs -0 -P 2 -n 1 aarch64-linux-gnu-g++ \
  -std=c++17 -O2 -Wall -Wextra -Werror -Icanon/native -isystem "$copy/headers/nanobind/include" \
  -isystem "$("$python" -c 'import sysconfig; print(sysconfig.get_path("include"))')" -o /dev/null -c
echo "arm64: compiles"

# A plain char is unsigned on arm64 Linux, so this build tries that too.
CXX=clang++ CXXFLAGS="-stdlib=libc++ -funsigned-char" "$python" -m pip install --quiet --no-deps \
  --target "$copy" . --config-settings cmake.define.CANON_STRICT=ON
PYTHON=$python tools/test-native.sh "$copy"
