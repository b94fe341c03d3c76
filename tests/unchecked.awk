# awk -f unchecked.awk SCRIPT...
# Fails, naming each, if a shell test has a command whose failure `set -e` would pass over: the first
# of `a && b`, or `! a`. Both are fine in the condition of an if, while or until.
FNR == 1 { depth = 0; here = ""; in_condition = 0 }
here != "" { if ($0 == here) here = ""; next }
{ scan($0) }
END { exit found }

function open_(closer) { closers[++depth] = closer }

function complain(what) {
  printf "%s: line %d: %s hides a failure from set -e; %s\n", FILENAME, FNR, what,
    what == "&&" ? "write a; b" : "use lacks, refuses or fails"
  found = 1
}

# `closers` is a stack of what ends each open quote, test, arithmetic or bracket.
function scan(line,    at, rest, inside, starts_word) {
  for (at = 1; at <= length(line); at++) {
    rest = substr(line, at)
    inside = depth ? closers[depth] : ""
    starts_word = at == 1 || substr(line, at - 1, 1) ~ /[ ;({]/
    if (depth && index(rest, inside) == 1) { at += length(inside) - 1; depth-- }
    else if (inside == "'") continue
    else if (rest ~ /^\\/) at++
    else if (rest ~ /^\$\(\(/) { open_("))"); at += 2 }
    else if (rest ~ /^\$\(/) { open_(")"); at++ }
    else if (inside == "\"") continue
    else if (rest ~ /^["']/) open_(substr(rest, 1, 1))
    else if (rest ~ /^\[\[ /) open_(" ]]")
    else if (starts_word && rest ~ /^\(\(/) { open_("))"); at++ }
    else if (rest ~ /^\(/) open_(")")
    else if (is_in_test()) continue
    else if (starts_word && rest ~ /^#/) return
    else if (rest ~ /^<<</) at += 2
    else if (rest ~ /^<<'?[A-Z]+/) { here = rest; sub(/^<<'?/, "", here); sub(/[^A-Z].*/, "", here) }
    else if (starts_word && rest ~ /^(if|elif|while|until) /) in_condition = 1
    else if (starts_word && rest ~ /^(then|do)( |$)/) in_condition = 0
    else if (!in_condition && rest ~ /^&&/) complain("&&")
    else if (!in_condition && rest ~ /^! / && substr(line, 1, at - 1) ~ /(^|[;{(]|then|do) *$/) complain("!")
  }
}

function is_in_test(    k) {
  for (k = 1; k <= depth; k++) if (closers[k] == " ]]" || closers[k] == "))") return 1
  return 0
}
