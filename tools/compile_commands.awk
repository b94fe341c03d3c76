# Reads the names of C files, and writes clang's compilation database. The environment has the
# DIRECTORY, the command COMPILE, and the further flags of the AVX2 and AVX512 paths.

function json(text) {
  gsub(/[\\"]/, "\\\\&", text)
  return "\"" text "\""
}

{
  path = $0 ~ /_avx2\.c$/ ? " " ENVIRON["AVX2"] : $0 ~ /_avx512\.c$/ ? " " ENVIRON["AVX512"] : ""
  printf "%s\n  {\"directory\": %s, \"file\": %s,\n   \"command\": %s}", (NR == 1 ? "[" : ","),
    json(ENVIRON["DIRECTORY"]), json($0), json(ENVIRON["COMPILE"] path " -c " $0)
}

END { print "\n]" }
