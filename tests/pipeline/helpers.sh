# shellcheck shell=bash
# The tests' own helpers: each must fail when the tool under it does.

# verdict BODY: whether a test of that one line passes. `dies` stands for a tool that prints nothing and fails.
verdict() {
  printf '%s\n' 'dies() { return 3; }' "test_it() {" "$1" "true" "}" >suite.sh
  "$ROOT/tests/run.sh" --one "$PWD/suite.sh" test_it >said
}

# shellcheck disable=SC2016
test_a_tool_that_dies_fails_its_test_wherever_it_stands() {
  local body
  for body in 'dies' 'lacks warning <(dies)' 'lacks warning <(dies | cat)' 'lacks warning absent' 'cmp <(dies) <(dies)' \
    'same_text absent absent' 'echo "$(dies)"' 'while read -r _; do false; done < <(dies)' 'fails true' 'fail why' \
    'lacks b <(echo abc)' 'silent dies' 'silent ls . absent' 'warns x dies' 'refuses 1 "" dies' 'near 1 2 0.5' 'near "" 0 1'; do
    fails verdict "$body"
    grep -q '^FAILED' said
  done
  for body in 'lacks warning <(echo fine)' 'cmp <(echo a) <(echo a)' 'head -n 1 <(yes)' 'fails dies' 'refuses 2 absent ls absent'; do
    verdict "$body"
  done
}

# shellcheck disable=SC2016
test_a_suite_whose_checks_cannot_fail_is_refused() {
  local body
  for body in 'false && true' '! true' 'x=$(false && true)' '[[ a ]] && echo "#"' 'for k in 1; do ! true; done'; do
    printf 'test_it() {\n%s\ntrue\n}\n' "$body" >suite.sh
    fails "$ROOT/tests/run.sh" "$BUILD_DIR" "$PWD/suite.sh" >said
    grep -q 'line 2: .* hides a failure' said
  done
  printf '%s\n' 'test_it() {' '[[ a && b ]]; ((1 && 1)); echo "a && $(echo "&&")" # &&' 'if true && ! false; then :; fi' '}' >suite.sh
  "$ROOT/tests/run.sh" "$BUILD_DIR" "$PWD/suite.sh" | grep -x '1 passed, 0 failed'
  printf '%s\n' 'test_other() { false; }' >>suite.sh
  fails "$ROOT/tests/run.sh" "$BUILD_DIR" "$PWD/suite.sh" >said
  grep -qx '1 passed, 1 failed' said
}
