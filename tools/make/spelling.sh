#!/usr/bin/env bash
# spelling.sh LINKS FOLDER
# Prints the folder in the one spelling that make keeps for its targets. One whose name make cannot
# take, as with a blank or a colon, gets a symbolic link in the folder LINKS.
set -euo pipefail

folder=${2/#\~\//$HOME/}
folder=$(printf '%s/\n' "${folder#"$PWD"/}" | sed -E 's|/+|/|g; s|(/\.)+/|/|g; s|^(\./)+||; s|(.)/$|\1|')
if [[ $folder =~ ^[A-Za-z0-9_./+@][A-Za-z0-9_./+@-]*$ ]]; then
  echo "$folder"
  exit
fi
[[ $folder == /* ]] || folder=$PWD/$folder
link=$1/folder-$(printf %s "$folder" | cksum | cut -d ' ' -f 1)
mkdir -p "$1" "$folder"
[[ -L $link ]] || ln -s "$folder" "$link"
echo "$link"
