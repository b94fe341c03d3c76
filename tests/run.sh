#!/usr/bin/env bash
# run.sh [--only PATTERN] [--marks MARK+...] BUILD SUITE...
# Runs test suites, and ends with their counts. A suite is the word unit, or a file of shell
# functions named test_*. Each function runs in an empty folder of its own, with set -e.
# A function's first line may end in a mark: "# slow" if it takes more than a few seconds, and "# long"
# if it gathers statistics on code that others also run. The longest of those
# are marked "# heavy". --marks picks among none, slow, long and heavy.
# --only picks the tests whose file or name has that text.
# run.sh --one SUITE TEST runs one of them, and fails if it does.
set -euo pipefail

ROOT=$(cd "$(dirname "$0")/.." && pwd)
export ROOT LC_ALL=C

if [[ $1 == --one ]]; then
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  mkdir "$folder/work"
  export FAILURES=$folder/failures
  : >"$FAILURES"
  if (cd "$folder/work" && bash -Eeuo pipefail -c 'source "$ROOT/tests/helpers.sh"; source "$0"; "$1"' \
    "$([[ $2 == /* ]] || echo "$ROOT/")$2" "$3") >"$folder/log" 2>&1 </dev/null && [[ ! -s $FAILURES ]]; then
    echo "ok      $2: ${3#test_} (${SECONDS} s)"
    exit 0
  fi
  echo "FAILED  $2: ${3#test_}"$'\n'"$(cat "$folder/log" "$FAILURES" | tail -n 25 | cut -c 1-300 | sed 's/^/    /')"
  exit 1
fi

only='' marks=all
while [[ $1 == --* ]]; do
  case $1 in
  --only) only=$2 ;;
  --marks) marks=$2 ;;
  *) echo "run.sh: unknown option $1" >&2 && exit 2 ;;
  esac
  shift 2
done

# tests_of SUITE
tests_of() {
  ONLY=$only awk -v marks="$marks" '/^test_[A-Za-z0-9_]+\(\)/ {
    mark = $0 ~ /# (slow|long|heavy)$/ ? $NF : "none"
    sub(/\(.*/, "")
    if ((marks == "all" || index(marks, mark)) && index(FILENAME ": " $0 " ", ENVIRON["ONLY"] == "" ? " " : ENVIRON["ONLY"])) print
  }' "$1"
}

BUILD_DIR=$(cd "$1" && pwd)
export BUILD_DIR PATH="$BUILD_DIR/bin:$PATH"
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD CFLAGS
shift
log=$(mktemp)
trap 'rm -rf "$log" "$log.unit" "$log.bin"; jobs -pr | xargs -r kill' EXIT
if [[ $(make --version 2>&1) != GNU* ]]; then # the tests call it make
  mkdir "$log.bin" && ln -s "$(command -v gmake)" "$log.bin/make" && PATH=$log.bin:$PATH
fi

passed=0 failed=0 planned=() unit=
for suite; do
  if [[ $suite == unit ]]; then
    "$BUILD_DIR/tests/unit" "${only#unit}" "$marks" >"$log.unit" 2>&1 & # It has one thread, so the others run beside it.
    unit=$!
  else
    awk -f "$ROOT/tests/unchecked.awk" "$ROOT/tests/helpers.sh" "$suite"
    while read -r name; do planned+=("$suite" "$name"); done < <(tests_of "$suite")
  fi
done
# A test that fails is counted below, as one that is not ok.
((${#planned[@]} == 0)) || printf '%s\n' "${planned[@]}" | { xargs -n 2 -P "$(nproc)" "$0" --one || true; } | tee "$log"

if [[ -n $unit ]]; then
  status=0
  wait "$unit" || status=$?
  sed -E '/^\[( RUN|====|  PASSED)|^counts/d; s/^\[ +OK \]/ok      unit:/' "$log.unit"
  read -r _ passed failed < <(grep '^counts' "$log.unit" || echo counts 0 1)
  ((status == 0 || failed)) || failed=1
fi
good=$(grep -c '^ok' "$log" || true)
((passed += good, failed += ${#planned[@]} / 2 - good, 1))
echo "$passed passed, $failed failed"
((failed == 0 && passed > 0))
