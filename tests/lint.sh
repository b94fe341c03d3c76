#!/usr/bin/env bash
# lint.sh BUILD PREPROCESSOR_FLAG...
set -euo pipefail

strict='-Werror -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla'
strict+=' -Wcast-qual -Wwrite-strings -Wundef -Wformat=2'
mapfile -t sources < <(find tools tests -name '*.c')
mapfile -t headers < <(find tools tests -name '*.h')
mapfile -t scripts < <(find .ci tools tests paper -name '*.sh' -o -name run)
objects=("${sources[@]/%.c/.o}")

"$MAKE" "$1/obj/style.inc" >/dev/null
tests/rooms.sh
clang-format --dry-run --Werror "${sources[@]}" "${headers[@]}"
shellcheck -x "${scripts[@]}"
# Some of gcc's warnings need its optimizer, and none of clang's.
for compiler in gcc:-O2 clang:-O0; do
  build=$1/strict-${compiler%:*}
  "$MAKE" -k "${objects[@]/#/$build/obj/}" BUILD="$build" CC="${compiler%:*}" CFLAGS="${compiler#*:} $strict" >/dev/null
done
mapfile -t library < <(printf '%s\n' "${objects[@]/#/$build/obj/}" | grep '/obj/tools/.*/')
tests/circles.sh "${library[@]}"
# With these flags the vector paths are read too.
[[ $(uname -m) != x86_64 ]] || set -- "$@" -mavx2 -mavx512vl
printf '%s\n' "${sources[@]}" | xargs -P "$(nproc)" -I {} clang-tidy --quiet {} -- -std=c11 "${@:2}" 2>&1 |
  sed '/^[0-9]* warnings* generated/d'
echo "lint: clean"
