#!/usr/bin/env bash
# fuzz.sh FUZZ_BUILD BIN READER SECONDS
# Seeds one reader's fuzzer with valid files and runs it. Findings stay in FUZZ_BUILD.
set -euo pipefail

PATH=$(cd "$2" && pwd):$PATH
corpus=$1/corpus-$3
mkdir -p "$corpus"
sim() { xy-sim --size 4 --beta 2 --field 0.5 --sweeps 3 "$@"; }
redraws=(--redraws 8 --marks 10 --graphs 2)
case $3 in
stream)
  sim >"$corpus/compressed"
  { sim --plain --slices 4 --all-clusters && sim --plain --slices 4 --chain 1; } >"$corpus/plain"
  sim "${redraws[@]}" >"$corpus/redrawn"
  { sim --plain --field 0 "${redraws[@]}" && sim --plain --field 0 --chain 1; } >"$corpus/both-versions"
  zstd -dc tests/formats/stream-v3.zst | head -n 32 >"$corpus/cut-off"
  sim --plain --lattice ladder --spin 1,0.5 --coupling 2 --snapshots >"$corpus/ladder"
  sim --plain --lattice cubic --size 2 --field 0 --snapshots "${redraws[@]}" >"$corpus/cubic"
  sim --plain --size 2 --field 0 --field3 1 --snapshots >"$corpus/directed"
  sim --plain --lattice ladder --spin 1 --field 0 --delta 2 --single-ion 1 >"$corpus/directed-ladder"
  sim --plain --size 2 --jz -1 --field3 0.1 >"$corpus/transverse"
  sim --plain --size 3 --dilution 0.3 --bond-disorder 1 --snapshots --chains 3 >"$corpus/disorder"
  zstd -dc tests/formats/stream-v4-cell.zst | awk 'NR <= 44' >"$corpus/cell"
  zstd -dc tests/formats/stream-v4-times-directed.zst | awk 'NR < 30' >"$corpus/times"
  ;;
checkpoint)
  for slices in 0 4; do
    rm -f "$corpus/$slices"
    sim --slices $slices --checkpoint "$corpus/$slices" -o "$1/stream" --force
  done
  rm -f "$corpus/redrawn" "$corpus/delta" "$corpus/ladder" "$corpus/directed" "$corpus/worms"
  sim --size 3 --field 0 --delta 1.5 --field3 1 --sweeps 126 --checkpoint "$corpus/directed" -o "$1/stream" --force
  sim --size 3 --field 0 --delta 0.5 --field3 1 --sweeps 126 --checkpoint "$corpus/worms" -o "$1/stream" --force
  sim --lattice ladder --spin 1 --checkpoint "$corpus/ladder" -o "$1/stream" --force
  sim --delta 0.5 --checkpoint "$corpus/delta" -o "$1/stream" --force
  sim "${redraws[@]}" --checkpoint "$corpus/redrawn" -o "$1/stream" --force
  ;;
cell)
  cp tests/formats/cell-v1 "$corpus/named"
  printf '0,1,0,1\n1,2,0,0.5\n2,0,0,g\n5,0,1,1\n' >"$corpus/triangle"
  printf 'coupling;from;to;dx;dy;dz\n0,5;0;0;0;1;0\n2;0;1;-1;0;1\n' >"$corpus/solid"
  xy-lattice kagome --cell --delta 0.5 --field3 1 >"$corpus/places"
  xy-lattice ladder --size 3 --coupling -1 --dilution 0.2 >"$corpus/sample" 2>/dev/null
  printf 'vector x y\na1 1 0\na2 1/2 sqrt(3)/2\nsite x spin\nA 0 1\nB .5 1/2\nfrom to dx dy jxy jz\nA B 0 0 1 g\nB A 1 0 -g/2 0\n' >"$corpus/textbook"
  printf "(0, 0) (0, 1) {'weight': 1.5}\n(0, 1) (1, 1) {'weight': np.float64(2)}\n" >"$corpus/networkx"
  printf '[[0, 1, 0], [1, 2, 0]]\n' >"$corpus/netket"
  ;;
table)
  xy-sim --size 8 --sweeps 999 | xy-hist --blocks 2 | awk 'NR < 12 || NR % 16 == 0' >"$corpus/histogram"
  printf 'Title\r\nphi1;density\r\n0;4\r\n0,1;3\r\n0,2;1\r\n0,3;1D-2\r\n0,4;0\r\n' | iconv -t UTF-16 >"$corpus/wide"
  cut -f 1-5 results/moments.tsv >"$corpus/moments"
  cut -f 1-4 results/field.tsv >"$corpus/field"
  cp results/observables.tsv "$corpus/observables"
  printf 'size psi potential potential_err\n8 0 1 1\n12 0 2 1\n16 0 2 1\n8 .1 1 1\n12 .1 2 1\n16 .1 2 1\n' >"$corpus/potential"
  ;;
esac
"$1/tests/fuzz-$3" -seed="${FUZZ_SEED:-0}" -max_total_time="$4" -timeout=25 -max_len=4096 -artifact_prefix="$1/" "$corpus" 2>"$1/$3.log" ||
  { grep -v '^#[0-9]' "$1/$3.log" && exit 1; }
echo "$3: $(tail -n 1 "$1/$3.log")"
