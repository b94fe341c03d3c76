# Turns a tool's --help into its man page.
function escaped(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/'/, "\\(aq", text)
  gsub(/\^/, "\\(ha", text)
  return (text ~ /^\./ ? "\\&" : "") text
}

function verbatim(wanted) {
  if (wanted != unfilled) print wanted ? ".nf" : ".fi"
  unfilled = wanted
}

BEGIN { unfilled = 0 }

NR == 1 {
  tool = $1
  print ".\\\" Made from " tool " --help by `make man`."
  print ".TH " escaped(toupper(tool)) " 1 \"\" xy-potential\n.SH NAME\n" escaped($0)
  next
}

/^[A-Z].*:$/ {
  verbatim(0)
  section = $0 == "Usage:" ? "SYNOPSIS" : toupper(substr($0, 1, length($0) - 1))
  print ".SH " section
  gap = 0
  next
}

!NF { gap = 1; next }

section == "OPTIONS" {
  if (match($0, /^  --[^ ]+( [^ ]+)?/)) {
    print ".TP\n.B " escaped(substr($0, 3, RLENGTH - 2))
    $0 = substr($0, RLENGTH + 1)
  }
  sub(/^ +/, "")
  print escaped($0)
  next
}

{
  verbatim(section == "SYNOPSIS" || section == "EXAMPLE" || $0 ~ /^    /)
  if (gap) print ".PP"
  gap = 0
  print escaped(substr($0, 3))
}

END {
  print ".SH SEE ALSO"
  count = split("sim obs reweight hist abel eft fit", others, " ")
  for (k = 1; k <= count; k++)
    if ("xy-" others[k] != tool) print ".BR xy\\-" others[k] " (1)" (++listed < count - 1 ? "," : "")
}
