#!/usr/bin/env bash
# Installs what is missing, then checks the format, lints, builds and runs every test.
#
#   test.sh                   everything
#   test.sh --format          rewrite the Java and C++ sources in the project's format
#   test.sh -Dtest=MumpsTest  the linters and one test class; the arguments go to Maven
set -euo pipefail
cd "$(dirname "$(readlink -f -- "${BASH_SOURCE[0]}")")"
# shellcheck source=packaging/debian.sh
. packaging/debian.sh

./cppbuild.sh --find
require_packages clang-format shellcheck flake8 mypy \
  gmsh calculix-ccx chromium fontconfig fonts-dejavu-core libharfbuzz0b iproute2 locales \
  python3-meshio python3-vtk9 python3-scipy python3-petsc4py-real python3-dolfinx-real \
  python3-tifffile python3-nibabel python3-pil libtiff-tools

sources() {
  find . \( -name target -o -name build -o -name results -o -name .git \) -prune -o -type f \( "$@" \) -print
}
mapfile -t cpp < <(sources -name '*.cpp' -o -name '*.h' -o -name '*.hpp')
mapfile -t python < <(sources -name '*.py')
mapfile -t shell < <(sources -name '*.sh' -o -name twoscale -o -name twoscale-warm-up -o -path ./.ci/run)

if [ "${1:-}" = --format ]; then
  clang-format -i "${cpp[@]}"
  exec mvn -B -q spotless:apply
fi

clang-format --dry-run -Werror "${cpp[@]}"
shellcheck -x "${shell[@]}"
# Debian's own Python is the one that sees Debian's packages.
/usr/bin/python3 -m flake8 "${python[@]}"
/usr/bin/python3 -m mypy "${python[@]}"

# Classes that a build without the linters left behind would not be compiled again.
rm -rf {native,java}/target/{classes,test-classes}
[ $# = 0 ] && phase=verify || phase="test"
mvn -B --no-transfer-progress -P lint spotless:check "$phase" "$@"
