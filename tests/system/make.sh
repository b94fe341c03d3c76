# shellcheck shell=bash
# The Makefile, in a copy of the project with a small study of a user's own.

LIST="my study; \$(touch hacked).tsv"
OUT=data/studies/my_study____touch_hacked_

set_up() {
  copy_project
  printf '%s\n' "role size beta field slices sweeps seed" "moments 8 - 0.04 0 4000 1" \
    "moments 10 - 0.025 0 4000 2" "field 12 - 0.1 0 1000 3" "$@" >"$LIST"
}

build() { make STUDY="$LIST" CFLAGS=-O1 "$@" >log 2>&1 || { cat log && return 1; }; }
count() { [[ $(grep -c "^  $1" log) == "$2" ]] || { cat log && return 1; }; }

test_make_redoes_just_what_a_change_affects() {
  set_up
  build
  count simulate 3
  grep -q "^Skipped Table 2" log
  grep -q "^Skipped k0 from the field" log
  [[ -s $OUT/results/moments.tsv && -s $OUT/figures/distributions.png && ! -e $OUT/results/u0.tsv && ! -e hacked ]]
  diff -r results "$ROOT/results"
  build
  count "[a-z]" 3 # the headline's alpha1, alpha2 and k0, and nothing else
  build -q study

  echo >>figures/style.gp
  build && count draw 4 && count "\(simulate\|fold\|fit\|write\)" 0
  build WINDOW="--window 8,4" && count "\(simulate\|fold\)" 0 && count fit 1
  sed -i 's/4000 2/5000 2/' "$LIST"
  build && count simulate 1 && count fold 1
  cp $OUT/results/moments.tsv one-chain
  build CHAINS=2 && count simulate 3
  holds "$(cell $OUT/results/moments.tsv 8 sweeps) == 8000"
  build && count simulate 0
  cmp $OUT/results/moments.tsv one-chain

  make clean
  echo '// a remark' >>tools/loop/sampler.c
  build && count simulate 0
  cmp $OUT/results/moments.tsv one-chain
  sed -i 's/DIGITS = 8/DIGITS = 7/' tools/loop/draw_events.h
  build && count simulate 3
  [[ $(find $OUT/raw -name '*.zst' | wc -l) == 10 ]]

  # A failure inside a pipe fails its rule, and leaves the old figure.
  cp $OUT/figures/variances.pdf old.pdf
  echo 'no such command' >>figures/variances.gp
  if build $OUT/figures/variances.pdf; then return 1; fi
  cmp $OUT/figures/variances.pdf old.pdf

  sed -i '/^moments 10/d' "$LIST"
  build
  [[ ! -e $OUT/results/constants.tsv && ! -e $OUT/figures/variances.pdf ]]
}

has_data() { [[ -n $(find $OUT/raw -name '*.part' -size +200k 2>/dev/null) ]]; }
is_idle() { ! pgrep -f -- "--seed 987654" >/dev/null; }

test_an_interrupted_make_goes_on() {
  set_up "moments 12 - 0.02 0 1e5 987654"
  build tools
  setsid env --default-signal=INT make STUDY="$LIST" CFLAGS=-O1 >first 2>&1 &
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
  set_up "moments 12 - 0.02 0 1e3 7;reboot"
  refuses 2 "missing dependency: the library gsl" env PKG_CONFIG_LIBDIR=/nonexistent make
  refuses 2 "missing dependency: no-such-cc" make CC=no-such-cc
  refuses 2 "cannot find the run list" make STUDY=absent.tsv
  if build CFLAGS=-O0; then return 1; fi
  grep -q "line 5: seed must be a whole number" log
  grep -qE '^  CHAINS .*\[1\]' <(make help)
}
