#!/usr/bin/env bash
# folder.sh PREFIX RUNLIST
# Prints the folder of a run list's study: PREFIX and the list's name, in plain characters. A
# folder's file run-list names its list. If that is another, this one adds the checksum of its path.
set -euo pipefail

list=${2#./}
file=${list##*/}
folder=$1$(printf %s "${file%.*}" | tr -c 'A-Za-z0-9_-' _)
[[ $folder != -* && -n $folder ]] || folder=_$folder
[[ ! -f $folder ]] || folder+=-study

is_free() {
  [[ -e $1/run-list ]] || return 0
  local owner
  owner=$(<"$1/run-list") || exit
  # A list that has only moved keeps its study.
  [[ $owner -ef $list || (! -e $owner && ${owner##*/} == "$file") ]]
}

other=$folder-$(printf %s "$list" | cksum | cut -d ' ' -f 1)
if [[ ! -e $other/run-list ]] && is_free "$folder"; then echo "$folder"; else echo "$other"; fi
