# shellcheck shell=bash
# Edge lists, cells and measurements as other programs save them.

lines() { printf '%s\n' "$@"; }
bonds_of() { xy-lattice "$1" --summary | awk '$1 == "bonds" { print $2 }'; }

# graph SEED: a ring of 5 to 12 sites with chords, each of a random weight, as `from to weight`.
graph() {
  awk -v seed="$1" 'BEGIN { srand(seed); n = 5 + int(8 * rand())
    for (k = 0; k < n; k++) print (k + seed) % n, (k + seed + 1) % n, 0.1 * (1 + int(9 * rand()))
    for (k = 0; k + 3 < n - 1; k++) if (rand() < 0.4) print k, k + 3, 0.5 }'
}

# The list must be read with just its own bonds, or refused with the remedy.
test_a_first_line_of_names_or_counts_never_becomes_a_bond() {
  local seed count sites first
  for seed in {1..15}; do
    graph "$seed" >plain
    count=$(wc -l <plain)
    sites=$(cut -d ' ' -f 1 plain | sort -u | wc -l)
    [[ $(bonds_of plain) == "$count" ]]
    for first in 0,1,2 V1,V2,V3 X1,X2,X3 source,target,weight "$sites,$sites,$count" "$sites,$count"; do
      tr ' ' , <plain | cat <(echo "$first") - >saved.csv
      if xy-lattice saved.csv --summary >summary 2>said; then
        [[ $(cell summary bonds value) == "$count" ]] || fail "$first became a bond of graph $seed"
      else
        grep -qE "first line|line [12]|no column 'from'" said || fail "$first: $(<said)"
      fi
    done
  done
}

test_a_doubtful_first_bond_counts_under_a_line_of_names() {
  lines 0,1,2 0,3,0.5 1,2,0.5 2,3,0.5 >edges.csv
  refuses 1 "put the names 'from to coupling' above it" xy-lattice edges.csv
  [[ $(bonds_of <(lines from,to,coupling | cat - edges.csv)) == 4 ]]
}

test_vectors_go_by_their_names() {
  local bonds=('from to dx dy j' 'A A 1 0 1' 'A A 0 1 0.1') names
  lines 'vector x y' 'a1 1 0' 'a2 0.3 2' "${bonds[@]}" >straight
  for names in a2:a1 b:a; do
    lines 'vector x y' "${names%:*} 0.3 2" "${names#*:} 1 0" "${bonds[@]}" >swapped
    diff <(xy-lattice straight --cell | grep -v '^#') <(xy-lattice swapped --cell | grep -v '^#')
  done
  refuses 1 "a1 and a3 do not follow" xy-lattice --cell <(lines 'vector x y' 'a1 1 0' 'a3 0 2' "${bonds[@]}")
}

test_a_magnetometers_export_is_read_however_it_is_padded() {
  local file
  lines '[Header]' 'TITLE,salt' 'INFO,2.5,MASS' 'INFO,7,PROBE' '[Data]' 'Comment,Temperature (K),Field (Oe),Moment (emu)' \
    ',2,100,0.3' ',4,100,0.15' ',6,100,0.1' >plain.dat
  awk -F , -v OFS=, '{ $4 = $4; print }' plain.dat >commas.dat
  tr , '\t' <commas.dat >tabs.dat
  sed 's/,/;/g; s/$/\r/' commas.dat >semicolons.dat
  [[ $(xy-table plain.dat | rows | cut -f 2,4 | xargs) == '2 0.3 4 0.15 6 0.1' ]]
  for file in commas tabs semicolons; do diff <(xy-table plain.dat | grep -v '^#') <(xy-table $file.dat | grep -v '^#'); done
}

test_a_drawing_of_one_dimension_is_silent() {
  silent xy-lattice chain --cells 6 --draw chain.svg
  [[ -s chain.svg ]]
}

test_a_mark_declares_the_encoding_and_other_bytes_pass_through() {
  local encoding
  lines 'probe size' 'größe 8' >plain
  for encoding in UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
    [[ $({ printf '\357\273\277'; cat plain; } | iconv -f UTF-8 -t $encoding | xy-table --format '[probe]') == größe ]]
  done
  iconv -f UTF-8 -t LATIN1 plain | silent xy-table --format '[probe]'
  cmp silent.out <(echo größe | iconv -f UTF-8 -t LATIN1)
  refuses 1 "needs its byte-order mark" xy-table <(iconv -f UTF-8 -t UTF-16LE plain)
  refuses 1 "cut off inside a character" xy-table <(iconv -f UTF-8 -t UTF-16 plain | head -c -1)
}
