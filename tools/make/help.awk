# Lists the targets and variables that the makefiles describe after ##, but for those that an
# installed copy lacks.
/^ifeq \(\$\(INSTALLED\),\)/ { is_absent = installed != "" }
/^endif/ { is_absent = 0 }
is_absent || (installed != "" && $1 == "STUDY") { next }
/^[a-z-]+:.*## / { targets = targets sprintf("  %-15s %s\n", substr($1, 1, length($1) - 1), substr($0, index($0, "## ") + 3)) }
/^[A-Z_]+ \?=.*## / {
  value = substr($0, index($0, "?=") + 3)
  value = substr(value, 1, index(value, "##") - 1)
  variables = variables sprintf("  %-15s %s%s\n", $1, substr($0, index($0, "## ") + 3), value ~ /^[^$]+$/ ? " [" value "]" : "")
}
END { printf "Targets:\n%s\nVariables [and their defaults]:\n%s", targets, variables }
