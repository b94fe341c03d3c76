#!/usr/bin/env bash
# deps.sh [PACKAGE...]
# Installs those Debian packages of the study and its tests, and any others named, that are missing.
set -euo pipefail

packages=(gcc libc6-dev make pkg-config libgsl-dev libzstd-dev zstd gnuplot-nox fonts-dejavu-core
  libcmocka-dev libsimde-dev locales procps texlive-latex-base texlive-latex-recommended lmodern "$@")
command -v apt-get >/dev/null || {
  echo "This is not Debian. Install the equivalents of: ${packages[*]}" >&2
  exit 1
}
missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed" ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update
"${as_root[@]}" apt-get install -y --no-install-recommends "${missing[@]}"
