# shellcheck shell=bash
# Options, users' tables and the manual.

test_bad_options_are_refused_by_name() {
  local option
  for option in size=1 size=16abc size=-4 size=2.5 size=4294967300 beta=0 beta=-1 beta=nan beta=inf \
    beta=1e9 beta=1e-300 field=nan field=-1 field=1e9 sweeps=-5 sweeps=0 sweeps=1e30 sweeps= warmup=-1 \
    seed=18446744073709551616 slices=1e6 vector=mmx plain=yes time-limit=5 checkpoint=file frobnicate; do
    refuses 2 "${option%=*}" xy-sim --size 8 --sweeps 10 "--$option"
  done
  refuses 2 "above the limit of 5242880" xy-sim --size 3000 --beta 1 --sweeps 10
  refuses 2 "even size" xy-sim --size 5 --slices 8 --sweeps 10
  refuses 2 "size is required" xy-sim --sweeps 10
  refuses 2 "sweeps needs a value" xy-sim --size 4 --sweeps
  refuses 2 "unexpected argument 'stray'" xy-sim --size 4 --sweeps 1 stray
  refuses 2 "field needs a finite number" xy-reweight --field 0.1,,0.2
  refuses 2 "needs --k0" xy-eft field --size 64 --field 0.004
  refuses 2 "takes no --aspect" xy-eft potential --psi 0 --aspect 1.2
  refuses 2 "not one of formula" xy-fit parabola
  [[ $(xy-sim --size 2 --sweeps 1e3 --plain | grep -vc '^#') == 1000 ]]
}

# gaussian STEP LAST: a histogram of width 0.1, whose inverse peaks at 15.91549431.
gaussian() {
  awk -v step="$1" -v last="$2" 'BEGIN {
    print "phi1\tdensity\tdensity_err"
    for (k = 0; k * step <= last; k++) printf "%.6f\t%.9e\t0.001\n", k * step, 3.989422804 * exp(-50 * (k * step) ^ 2)
  }'
}

# Writes the table as other programs would, into variant-*.
write_variants() {
  tr '\t' ' ' <"$1" >variant-spaces
  tr '\t' , <"$1" | sed 's/$/\r/' >variant-commas
  tr '\t.' ';,' <"$1" >variant-decimal-commas
  iconv -t UTF-16 "$1" >variant-utf16
  { printf '\357\273\277'; cat "$1"; } >variant-mark
  { printf 'My results, second try\n\n'; sed G "$1"; } >variant-title
  tr '[:lower:]' '[:upper:]' <"$1" | sed -E 's/([0-9])E/\1D/' >variant-fortran
  awk -v OFS='\t' '{ print $3, $1, $2 }' "$1" >variant-order
  { head -n 1 "$1"; tail -n +2 "$1" | tac; } >variant-descending
}

test_a_users_table_reads_alike_in_any_form() {
  local variant
  gaussian 0.02 0.7 >clean
  xy-abel clean >expected
  near "$(cell expected 0 p)" 15.91549431 1e-3
  near "$(cell <(xy-abel --forward expected) 0.1 density)" 2.419707245 1e-4
  write_variants clean
  tail -n +2 clean >variant-bare
  for variant in variant-*; do cmp <(xy-abel "$variant" | rows) <(rows expected); done

  rm variant-*
  cut -f 1,4,5 "$ROOT/tests/reference/lattice.tsv" | grep -v '^#' >clean
  xy-fit mean clean >expected
  write_variants clean
  for variant in variant-*; do cmp <(xy-fit mean "$variant" | rows) <(rows expected); done
  refuses 1 "same run" xy-fit mean clean clean
  [[ $(xy-fit mean --residuals --terms 1 clean | rows | wc -l) == 4 ]]
}

test_abel_says_what_is_wrong_with_a_histogram() {
  warns "tail is clipped" xy-abel <(gaussian 0.02 0.25)
  warns "too coarse" xy-abel <(gaussian 0.1 0.9)
  lacks warning <(gaussian 0.02 0.7 | xy-abel)
  refuses 1 "line 5: 'x' in column density" xy-abel <(gaussian 0.02 0.7 | sed '5s/\t[^\t]*/\tx/')
  refuses 1 "line 3: '#DIV/0!' in column phi1" xy-abel <(gaussian 0.02 0.7 | sed '3s|^[^\t]*|#DIV/0!|')
  refuses 1 "line 6: 0.06 is given twice" xy-abel <(gaussian 0.02 0.7 | sed 5p)
  refuses 1 "already inverted" xy-abel --moments <(gaussian 0.02 0.7 | xy-abel)
  refuses 1 "too few rows" xy-abel <(gaussian 0.3 0.7)
  refuses 1 "two sides differ" xy-abel <(xy-sim --size 8 --field 0.04 --sweeps 500 | xy-hist | rows | cut -f 1,2)
}

test_a_density_below_zero_has_no_potential() {
  xy-sim --size 16 --sweeps 1000 | xy-hist | xy-abel --potential --psi -1:0.2:0.01 | rows >potential
  awk '($7 <= 0) != ($2 == "NaN") || ($7 <= 0) != ($5 == "NaN") { exit 1 } $7 <= 0 { seen = 1 } END { if (!seen) exit 1 }' potential
}

test_names_and_locale_change_no_output() { # slow
  local name=$'a b\tc\nd; $(touch hacked).zst'
  xy-sim --size 8 --sweeps 1000 -o plain.zst
  cp plain.zst "$name"
  xy-hist plain.zst >expected
  xy-hist "$name" -o "$name.tsv"
  cmp "$name.tsv" expected
  cmp <(xy-abel "$name.tsv") <(xy-abel expected)
  localedef -i de_DE -f UTF-8 "$PWD/de_DE.UTF-8"
  local german=(env LOCPATH="$PWD" LC_ALL=de_DE.UTF-8)
  [[ $("${german[@]}" printf %.1f 1) == 1,0 ]]
  "${german[@]}" xy-sim --size 8 --sweeps 1000 | "${german[@]}" xy-hist | "${german[@]}" xy-abel | cmp - <(xy-abel expected)
}

test_each_man_page_is_its_help_and_its_example_runs() { # slow
  local tool name
  for tool in "$BUILD_DIR"/bin/xy-*; do
    name=${tool##*/}
    [[ $("$tool" --version) == "$name "[0-9]* ]]
    "$tool" --man | cmp - "$ROOT/tools/man/$name.1"
    "$tool" --help | sed -n '/^Example:/,/^$/p' | tail -n +2 | bash -eo pipefail >out
    [[ -n $(rows out) ]]
  done
}

# If this fails, raise XY_VERSION in tools/cli/cli.h, and write the new list into that file.
test_the_version_changes_with_the_options() {
  local tool
  {
    xy-sim --version
    for tool in "$ROOT"/tools/xy-*.c; do
      tool=$(basename "$tool" .c)
      echo "$tool: $("$tool" --help | sed -n '/^Options/,/^$/s/^  \(--[a-z0-9-]*\).*/\1/p' | xargs)"
    done
  } | diff "$ROOT/tests/formats/options" -
}
