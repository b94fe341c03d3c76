# shellcheck shell=bash
# The Makefile, in a copy of the project with a small study of a user's own.

LIST="my study; \$(touch hacked).tsv"
OUT=data/studies/my_study____touch_hacked_

# The objects come along, so that only what a test changes is compiled.
set_up() {
  copy_project
  mkdir -p build
  cp -a "$BUILD_DIR/obj" build
  printf '%s\n' "role size beta field slices sweeps seed" "moments 8 - 0.04 0 4000 1" \
    "moments 10 - 0.025 0 4000 2" "field 12 - 0.1 0 1000 3" "$@" >"$LIST"
}

build() { make STUDY="$LIST" "$@" >log 2>&1 || fail "$(<log)"; }
count() { [[ $(grep -c "^  $1" log) == "$2" ]] || fail "$(<log)"; }

test_make_redoes_just_what_a_change_affects() {
  set_up
  build
  count simulate 3
  grep -q "^Skipped Table 2" log
  grep -q "^Skipped k0 from the field" log
  [[ -s $OUT/results/moments.tsv && -s $OUT/figures/distributions.png && ! -e $OUT/results/u0.tsv && ! -e hacked ]]
  diff -r results "$ROOT/results"
  lacks '[Ww]arning' log
  build
  count "[a-z]" 0
  build -q study

  sed -i 's/--window 12,7/--window 8,4/' Makefile
  build
  count "\(simulate\|fold\|fit\)" 0
  count write 1
  grep -q -e '--window 8,4' $OUT/hist/L8*.deep.tsv
  echo >>figures/style.gp
  build
  count draw 4
  count "\(simulate\|fold\|fit\|write\)" 0
  cp $OUT/results/moments.tsv shorter
  build WINDOW="--window 8,4"
  count "\(simulate\|fold\)" 0
  count fit 1
  sed -i 's/4000 2/5000 2/' "$LIST"
  build
  count simulate 1
  count fold 1
  same_text $OUT/raw/*/L10*/chain0.zst <(xy-sim --size 10 --field 0.025 --sweeps 5000 --seed 2)
  sed -i 's/5000 2/4000 2/' "$LIST"
  build
  count simulate 0
  cmp $OUT/results/moments.tsv shorter
  cp $OUT/results/moments.tsv one-chain
  build CHAINS=2
  count simulate 3
  holds "$(cell $OUT/results/moments.tsv 8 sweeps) == 8000"
  build
  count simulate 0
  cmp $OUT/results/moments.tsv one-chain

  make clean
  export CFLAGS=-O0
  echo '// a remark' >>tools/sampler/loop/loops.c
  build
  count simulate 0
  cmp $OUT/results/moments.tsv one-chain
  [[ $(find $OUT/raw -name '*.zst' | wc -l) == 6 ]]

  # A failure inside a pipe fails its rule, and leaves the old figure.
  cp $OUT/figures/variances.pdf old.pdf
  echo 'no such command' >>figures/variances.gp
  fails build $OUT/figures/variances.pdf
  cmp $OUT/figures/variances.pdf old.pdf

  sed -i '/^moments 10/d' "$LIST"
  build
  [[ ! -e $OUT/results/constants.tsv && ! -e $OUT/figures/variances.pdf ]]
}

has_data() { [[ -n $(find $OUT/raw -name '*.part' -size +200k 2>/dev/null) ]]; }
is_idle() { fails pgrep -f -- "--seed 987654" >/dev/null; }

test_an_interrupted_make_goes_on() {
  set_up "moments 12 - 0.02 0 1e5 987654"
  build tools
  setsid env --default-signal=INT make STUDY="$LIST" >first 2>&1 &
  eventually has_data
  kill -INT -- -$!
  wait $! || true
  eventually is_idle
  local part
  part=$(echo $OUT/raw/*/*seed987654/chain0.part)
  cp "$part" kept
  build
  cmp -n "$(wc -c <kept)" kept "${part%.part}.zst"
  same_text "${part%.part}.zst" <(xy-sim --size 12 --field 0.02 --sweeps 1e5 --seed 987654)
}

test_make_names_what_is_missing_or_wrong() {
  local fault
  set_up
  refuses 2 "missing dependency: the library gsl" env PKG_CONFIG_LIBDIR=/nonexistent make
  refuses 2 "missing dependency: no-such-cc" make CC=no-such-cc
  refuses 2 "cannot find the run list" make STUDY=absent.tsv
  refuses 2 "KEPT names no file" "$ROOT/tools/make/replicas.sh" build " " make
  refuses 2 "there is no data/absent.tsv" "$ROOT/tools/make/replicas.sh" build absent make
  for fault in "moments 12 - 0.02 0 1e3 7;reboot|seed must be a whole number" "field 8 - 0 0 99 1|a field run needs a field" \
    "momenta 8 - 0 0 99 1|the role 'momenta' is none of" "moments 8 - 0.04 0 99 1|repeats the chain of line 2" \
    "moments 9 - 0 4 99 1|--slices needs an even size"; do
    set_up "${fault%|*}"
    fails build
    grep -q -e "line 5: ${fault#*|}" log
  done
  grep -qE '^  CHAINS .*\[1\]' <(make help)
}

test_a_dry_run_changes_nothing() {
  set_up
  build
  find . -type f ! -name 'log*' -printf '%p %T@ %s\n' | sort >../before
  build -n CHAINS=3 WINDOW='--window 8,4' CFLAGS=-O0
  fails build -q study SKIP=5
  fails build -t CHAINS=2
  find . -type f ! -name 'log*' -printf '%p %T@ %s\n' | sort | diff ../before -
  make -q study STUDY="$LIST"
}

test_another_programs_variables_steer_nothing() {
  set_up
  mkdir other
  echo work >other/notes
  WINDOW=0 OUT=elsewhere BUILD=$PWD/other VALUES=x REPORT=y CHAINS=3 build
  count simulate 3
  grep -q "CHAINS in the environment is ignored" log
  BUILD=$PWD/other make clean
  [[ -s other/notes && ! -e elsewhere && ! -e build/bin && -s $OUT/results/moments.tsv ]]
}

test_old_tools_are_named_before_any_work() {
  copy_project
  refuses 2 "GNU Make 3.81, and 4.3 or later" make MAKE_VERSION=3.81
  mkdir bin
  printf '#!/bin/sh\necho gnuplot 5.2 patchlevel 8\n' >bin/gnuplot
  chmod +x bin/gnuplot
  PATH=$PWD/bin:$PATH refuses 2 "gnuplot 5.4 or later, where this is 5.2" make
  [[ ! -e build ]]
}
