# shellcheck shell=bash
# As a new user: unpack or clone, run the quick study, install, and use the manual's examples.

# The shell blocks of a page that do not call make.
examples() {
  awk '/^```sh$/ { inside = 1; block = ""; next }
    /^```$/ && inside { inside = 0; if (block !~ /(^|\n)make /) printf "%s", block }
    inside { block = block $0 "\n" }' "$1"
}

try_out() {
  local prefix="$PWD/my tools" stage=$PWD/stage
  make -C project quick "$@" >log
  [[ -s project/build/quick/results/u0.tsv && -s project/build/quick/figures/u1.png ]]
  diff -r project/results "$ROOT/results"
  make -C project install PREFIX=/opt/xy DESTDIR="$stage" "$@"
  [[ $(find "$stage/opt/xy/bin" "$stage/opt/xy/share/man/man1" -type f | wc -l) == 24 ]]
  make -C project uninstall PREFIX=/opt/xy DESTDIR="$stage"
  [[ -z $(find "$stage" -type f) ]]
  make -C project install PREFIX="$prefix" "$@"
  examples project/README.md >examples.sh
  (($(grep -c xy-sim examples.sh) >= 3))
  PATH="$prefix/bin:/usr/bin:/bin"
}

test_the_tarball_works_with_gcc() {
  make -C "$ROOT" dist BUILD="$PWD"
  mkdir project
  tar -xzf xy-potential-*.tar.gz -C project --strip-components=1
  try_out CC=gcc
  [[ -s project/build/quick/paper/report.pdf ]]
  # The audit of a number, on the quick study's files.
  examples project/data/README.md | sed 's| data/| build/quick/|g; s| results/| build/quick/results/|g' >audit.sh
  env -C project bash -eo pipefail ../audit.sh
  rm -rf project
  bash -eo pipefail examples.sh >printed 2>&1 || fail "$(tail printed)"
  lacks '[Ww]arning' printed
  # The installed study, with the source gone.
  printf '%s\n' "role size field sweeps seed" "moments+observables 8 0.04 3000 1" >installed.txt
  xy-study installed.txt
  [[ -s installed/figures/distributions.pdf && -s installed/figures/observables-size.png ]]
  xy-plot installed/results/curves.tsv -x phi -y p -o curve.svg
}

test_a_clone_works_with_clang_and_without_latex() {
  git clone -q "file://$ROOT" project
  try_out CC=clang CFLAGS=-O2 LDFLAGS=-Wl,--build-id=0xc0ffee00 LATEX=no-such-latex
  grep -q "^Skipped the report" log
  grep -q c0ffee00 <(readelf -n "my tools/bin/xy-sim")
  [[ -z $(git -C project status --porcelain) ]]
  lacks "M 0.43561 " project/build/quick/results/fit-moments.tsv
  make -C project quick CC=clang CFLAGS=-O2 INPUTS=paper LATEX=no-such-latex >log
  lacks '^ *simulate ' log
  grep -q "M 0.43561 " project/build/quick/results/fit-moments.tsv
  rm -rf project
  same_sweeps <(xy-sim --size 8 --field 0.04 --sweeps 300) "$ROOT/tests/formats/stream-v1.zst"
}

test_bsdtar_serves_as_tar() {
  mkdir bin
  ln -s "$(command -v bsdtar)" bin/tar
  make -C "$ROOT" dist BUILD="$PWD/gnu"
  PATH=$PWD/bin:$PATH make -C "$ROOT" dist BUILD="$PWD/bsd"
  diff <(tar -tzf gnu/*.tar.gz) <(tar -tzf bsd/*.tar.gz)
  tar -xzf bsd/*.tar.gz
  [[ -x $(echo xy-potential-*/tools/make/folder.sh) ]]
}
