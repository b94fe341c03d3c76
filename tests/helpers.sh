# shellcheck shell=bash
# Assertions for the shell tests. Each stops its test by returning 1.

shopt -s inherit_errexit

# `set -e` does not see a command that fails inside <(...), or inside a $(...) among arguments. So every
# failure is also written to the file FAILURES, and run.sh fails a test that leaves one there. Status 141
# is a writer whose reader has had enough, as `head` soon has; it fails only the test's own commands.
note_failure() { ((BASHPID != $$ && $1 == 141)) || echo "failed with status $1 at line $2: $3" >>"$FAILURES"; }
trap 'note_failure $? $LINENO "$BASH_COMMAND"' ERR

# fail MESSAGE
fail() {
  echo "$1" >&2
  return 1
}

# fails COMMAND...: in place of `! COMMAND`, which `set -e` passes over.
fails() { if "$@"; then return 1; fi; }

# cell FILE KEY COLUMN: the named column of the row whose first cell is KEY.
cell() {
  awk -F '\t' -v key="$2" -v name="$3" '
    /^#/ { next }
    !column { for (k = 1; k <= NF; k++) if ($k == name) column = k; if (!column) exit; next }
    $1 == key { print $column; found = 1; exit }
    END { if (!found) { print "no " name " for " key >"/dev/stderr"; exit 1 } }' "$1"
}

# rows [FILE]: the table without its header.
rows() { grep -v '^#' "$@" | tail -n +2; }

# holds EXPRESSION: in awk. A NaN or a missing number makes it fail.
holds() {
  if [[ $1 =~ NaN|nan ]] || ! awk "function abs(x) { return x < 0 ? -x : x } BEGIN { exit !($1) }"; then
    echo "does not hold: $1" >&2
    return 1
  fi
}

near() { holds "abs(($1) - ($2)) <= ($3)"; }

# agrees FILE OBSERVABLE EXPECTED LARGEST_RELATIVE_ERROR [EXPECTED_ERROR]
# Within 4 errors, and with an error small enough for that to mean something.
agrees() {
  local value error
  value=$(cell "$1" "$2" value)
  error=$(cell "$1" "$2" error)
  holds "$error > 0 && $error < $4 * abs($3)"
  near "$value" "$3" "4 * sqrt($error ^ 2 + (${5:-0}) ^ 2)"
}

# log_mean_exp HISTOGRAM H: ln <exp(H Phi_1)> and its jackknife error, as a table.
log_mean_exp() {
  rows "$1" | awk "BEGIN { h = $2 }"'
    { for (k = 2; k <= NF; k++) { top[k] += $k * exp(h * $1); norm[k] += $k }; last = NF }
    END {
      for (k = 4; k <= last; k++) squares += (log(top[k] / norm[k]) - log(top[2] / norm[2])) ^ 2
      printf "observable\tvalue\terror\nln_z\t%.8f\t%.8f\n", log(top[2] / norm[2]), sqrt(squares * (last - 4) / (last - 3))
    }'
}

# same_moments TABLE OTHER SIZE: within 4 errors.
same_moments() {
  local name
  cat "$2" >other.moments
  for name in mean variance; do
    near "$(cell "$1" "$3" $name)" "$(cell other.moments "$3" $name)" \
      "4 * sqrt($(cell "$1" "$3" ${name}_err) ^ 2 + $(cell other.moments "$3" ${name}_err) ^ 2)"
  done
}

# refuses STATUS PATTERN COMMAND...: fails so, says so, and prints no data.
refuses() {
  local status=0
  "${@:3}" >refused.out 2>refused.err || status=$?
  if [[ $status != "$1" || -s refused.out ]] || ! grep -qE -e "$2" refused.err; then
    echo "wanted status $1 and '$2' from: ${*:3}; got $status and: $(cat refused.err)" >&2
    return 1
  fi
}

# warns PATTERN COMMAND...: succeeds, with the warning on standard error and in the table.
warns() {
  "${@:2}" >warned.out 2>warned.err
  grep -qE -e "warning: .*$1" warned.err || fail "no warning '$1', but: $(cat warned.err)"
  grep -qE -e "^# warning: .*$1" warned.out
}

# remarks PATTERN COMMAND...: succeeds, with that remark in the table, and no word of it on standard error.
remarks() {
  "${@:2}" >remarked.out 2>remarked.err
  grep -qE -e "^# remark: .*$1" remarked.out || fail "no remark '$1', but: $(grep '^# remark' remarked.out)"
  lacks "$1" remarked.err
}

# lacks PATTERN FILE: the file must be there to be read.
lacks() {
  local status=0
  grep -E -e "$1" "$2" || status=$?
  ((status == 1))
}

# silent COMMAND...: succeeds, and says nothing on standard error.
silent() {
  "$@" >silent.out 2>silent.err
  lacks . silent.err
}

same_text() { cmp <(zstd -dcf "$1") <(zstd -dcf "$2"); }

# sweeps_of [STREAM]: its lines, without the header and the end.
sweeps_of() { zstd -dcf "$@" | grep -v '^#'; }

# Streams of different versions differ only in their headers.
same_sweeps() { cmp <(sweeps_of "$1") <(sweeps_of "$2"); }

larger_than() { [[ -e $1 && $(wc -c <"$1") -gt $2 ]]; }

# flip_bit FILE OFFSET
flip_bit() {
  local byte
  byte=$(od -An -tu1 -j "$2" -N 1 "$1")
  printf '%b' "\\0$(printf %o $((byte ^ 4)))" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# eventually COMMAND...: waits for it to succeed, for up to PATIENCE seconds.
eventually() {
  local deadline=$((SECONDS + ${PATIENCE:-60}))
  until FAILURES=/dev/null "$@"; do # its failures are expected
    ((SECONDS < deadline))
    sleep 0.05
  done
}

# Copies the project, without what it generates but does not commit, into the current folder.
copy_project() {
  tar -C "$ROOT" -cf - --exclude=data/raw --exclude=data/hist --exclude=data/studies --exclude=data/replicas \
    Makefile README.md data figures paper results tests tools | tar -xf -
}

# same_values TABLE OTHER NAME...: each within 4 errors of the two, which must be under 3% of it.
same_values() {
  local name
  for name in "${@:3}"; do agrees "$1" "$name" "$(cell "$2" "$name" value)" 0.03 "$(cell "$2" "$name" error)" || return; done
}

# have_width_1 [FILE]: pulls, one a line. Their mean and their width are each within 3.5 of their errors.
have_width_1() {
  awk '/[Nn]a[Nn]|[Ii]nf/ { bad = 1 } { n++; sum += $1; squares += $1 * $1 } END { mean = sum / n; width = sqrt(squares / n)
    if (!bad && n >= 20 && mean ^ 2 * n < 3.5 ^ 2 && (width - 1) ^ 2 * 2 * n < 3.5 ^ 2) exit
    printf "%d pulls have the mean %.3f and the width %.3f\n", n, mean, width >"/dev/stderr"; exit 1 }' "$@"
}

# comment FILE KEY: the rest of its lines "# KEY ...".
comment() { sed -n "s/^# $2 //p" "$1"; }
