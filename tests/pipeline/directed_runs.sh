# shellcheck shell=bash
# Directed loops as a user meets them: streams, checkpoints, refusals, studies and fits.

SAMPLE=(--lattice ladder --size 4 --coupling 0.5 --spin '1,1/2' --beta 2 --delta 1.5 --field3 0.7 --single-ion -0.3 --snapshots)

study() { xy-study mine.tsv >log 2>&1 || fail "$(<log)"; }

# Mends the end line of a plain stream that was edited.
sealed() {
  sed '$d' >body
  cat body
  echo "# end: $(grep -c '^[0-9]' body) $(cksum <body | cut -d ' ' -f 1)"
}

test_every_vector_path_gives_the_released_stream() {
  local path
  for path in portable avx2 avx512; do
    xy-sim --size 2 --sweeps 1 --vector $path >/dev/null 2>&1 || continue
    same_sweeps "$ROOT/tests/formats/stream-v5-clusters.zst" <(xy-sim "${SAMPLE[@]}" --sweeps 40 --vector $path)
    same_sweeps "$ROOT/tests/formats/stream-v5.zst" <(xy-sim --lattice chain --size 10 --beta 8 --times 4 --at 0+pi --sweeps 200 \
      --sampler directed --vector $path)
    { xy-sim --size 20 --beta 3 --jz -1 --field 1.5 --warmup 4 --sweeps 2 --plain --vector $path
      xy-sim --size 30 --beta 1 --delta 2 --bond-disorder 0.5 --warmup 4 --sweeps 2 --plain --vector $path; } | cksum >>cluster-sums
    xy-sim --size 70 --beta 3 --delta 1 --field3 1 --warmup 4 --sweeps 2 --snapshots --plain --vector $path | cksum >>sums
  done
  [[ $(sort -u sums | wc -l) == 1 && $(sort -u cluster-sums | wc -l) == 1 ]]
}

test_a_released_checkpoint_goes_on() {
  cp "$ROOT"/tests/formats/{stream-v4.zst,checkpoint-v1-directed} .
  refuses 1 "method: directed" xy-sim --lattice ladder --size 4 --beta 2 --sweeps 400 --checkpoint checkpoint-v1-directed -o stream-v4.zst
  refuses 1 "field3: 0.7" xy-sim "${SAMPLE[@]}" --field3 0.8 --sweeps 400 --checkpoint checkpoint-v1-directed -o stream-v4.zst
  lacks chi_order <(xy-obs stream-v4.zst)
  refuses 1 "no clusters; extend the run" xy-hist --of order stream-v4.zst
  xy-sim "${SAMPLE[@]}" --sweeps 3000 --checkpoint checkpoint-v1-directed -o stream-v4.zst
  cmp <(sweeps_of "$ROOT/tests/formats/stream-v4.zst") <(sweeps_of stream-v4.zst | head -n 200)
  # It had made 128 sweeps, and only the later ones have clusters.
  xy-obs stream-v4.zst >whole
  near "$(cell whole chi_order value)" "$(cell <(xy-obs --skip 128 stream-v4.zst) chi_order value)" 1e-9
  xy-sim "${SAMPLE[@]}" --sweeps 3000 --seed 2 | xy-obs >fresh
  same_values whole fresh total_energy m3 structure3 chi_order binder_order
}

test_a_stored_checkpoint_with_clusters_goes_on() {
  cp "$ROOT"/tests/formats/{stream-v5-clusters.zst,checkpoint-v1-clusters} .
  xy-sim "${SAMPLE[@]}" --sweeps 100 --checkpoint checkpoint-v1-clusters -o stream-v5-clusters.zst
  same_sweeps stream-v5-clusters.zst <(xy-sim "${SAMPLE[@]}" --sweeps 100)
}

test_a_run_that_stops_at_every_sweep_is_the_same() {
  local options=(--cells 3x3 --beta 2 --delta 2 --field3 1 --warmup 12 --sweeps 70) stops=0
  until xy-sim "${options[@]}" --checkpoint state --time-limit 1e-9 -o run.zst 2>/dev/null; do ((++stops < 100)); done
  ((stops > 70))
  same_text run.zst <(xy-sim "${options[@]}")
  same_text <(xy-sim "${options[@]}" --chains 2) <(xy-sim "${options[@]}"; xy-sim "${options[@]}" --chain 1)
}

test_awk_can_audit_the_stream() {
  xy-sim --size 6 --beta 3 --delta 0.5 --field3 1 --sweeps 4000 --plain >run
  xy-obs run >obs
  awk '$2 == "columns:" { for (k = 3; k <= NF; k++) at[$k] = k - 2 }
    /^[0-9]/ { n++; for (copy = 0; copy < 4; copy++) { m += $at["m" copy]; energy += $at["energy" copy] + $at["control"] } }
    END { printf "%.10f %.10f\n", m / 4 / n / 36, energy / 4 / n / 36 }' run >sums
  read -r m energy <sums
  near "$m" "$(cell obs m3 value)" 1e-9
  near "$energy" "$(cell obs total_energy value)" 1e-9
}

test_fields_are_found_by_their_names() {
  xy-sim --size 4 --beta 2 --field3 1 --sweeps 500 --plain >run
  awk '$2 == "columns:" { last = $NF; $NF = $4; $4 = last; $0 = $0 " later" }
    /^[0-9]/ { last = $NF; $NF = $2; $2 = last; $0 = $0 " -1.5" } 1' run | sealed >moved
  cmp <(xy-obs run | rows) <(xy-obs moved | rows)
  refuses 1 "column chi1 is missing" xy-obs <(sed '/columns/s/chi1/other/' run)
  refuses 1 "does not have the 22 numbers" xy-obs <(sed '30s/$/ 1/' run)
  refuses 1 "damaged" xy-obs <(sed '30s/^[0-9]/1&/' run)
}

test_auto_keeps_the_loops_wherever_they_apply() {
  same_sweeps "$ROOT/tests/formats/stream-v1.zst" <(xy-sim --size 8 --field 0.04 --sweeps 300 --sampler auto --field3 0 --single-ion 0)
  xy-sim --size 4 --beta 1 --delta 1.01 --sweeps 1 --plain >beyond
  grep -qx '# method: directed' beyond
}

test_what_directed_loops_cannot_do_is_refused_by_name() {
  local sim=(xy-sim --size 4 --beta 2 --sweeps 100)
  refuses 2 "no --snapshots in a --field" "${sim[@]}" --field3 1 --field 0.1 --snapshots
  refuses 2 "--times does not work with a --field" "${sim[@]}" --delta 2 --field 0.1 --times 4
  refuses 2 "have no --redraws" "${sim[@]}" --delta 2 --redraws auto
  refuses 2 "no --all-clusters" "${sim[@]}" --single-ion 1 --all-clusters
  refuses 2 "have no --slices" "${sim[@]}" --field3 1 --slices 8
  refuses 2 "loops do not flip freely with field3 1" "${sim[@]}" --field3 1 --sampler loops
  refuses 2 "vertices, which is above the limit" "${sim[@]}" --field3 1e6
  awk 'BEGIN { print "from to dx coupling"; for (k = 0; k < 6000; k++) print k, k + 1, 0, 1 + k / 6000 }' >many.tsv
  refuses 1 "at most [0-9]+ different bonds" xy-sim --lattice many.tsv --cells 1 --spin 10 --beta 0.01 --field3 1 --sweeps 1
  refuses 2 "need --beta" xy-sim --size 4 --field3 1 --sweeps 100
  "${sim[@]}" --sampler directed -o directed.zst
  "${sim[@]}" --seed 2 -o loops.zst
  refuses 1 "directed loops, which have no loops of S1" xy-hist directed.zst
  refuses 1 "--of order needs an easy axis" xy-hist --of order directed.zst
  refuses 1 "--copies belongs to directed loops" xy-obs --copies loops.zst
  refuses 1 "directed loops, which have no loops of S1" xy-reweight --field 0.1 directed.zst
  refuses 1 "method is loops here and directed" xy-obs directed.zst loops.zst
  refuses 1 "field3 is 1 here" xy-obs directed.zst <("${sim[@]}" --field3 1)
  printf '%s\n' 'role size beta field3 sweeps' 'distribution 4 2 1 100' >mine.tsv
  refuses 1 "line 2: .*no histogram" xy-study mine.tsv
}

test_two_lines_give_a_magnetization_curve() {
  printf '%s\n' 'role lattice spin size delta beta field3 sweeps' 'magnetization chain 1 6 1 4 0+1+2+5 4000' >mine.tsv
  study
  xy-table mine/results/magnetization.tsv --check 'field3 != 1 || abs(m3 - 0.148516) < 4 * m3_err' --format '[field3] [fixed(m3, 0)]' 2>/dev/null |
    xargs | sed 's/-0/0/' | grep -x '0 0 1 0 2 0 5 1'
  [[ -s mine/figures/magnetization.png && -s mine/figures/magnetization.pdf ]]
  # The complete list is a run list, of the same chains.
  cp mine/results/runs.tsv mine.tsv
  study
  lacks simulate log
}

test_pilots_find_the_sweeps_and_the_box_of_directed_loops() { # slow
  printf '%s\n' 'role size velocity field3 sampler error' 'observables 8 auto 1 - m3:1e-3' 'observables 6 1 0 directed chi1:2e-2' >mine.tsv
  study
  xy-table mine/results/observables.tsv --fill --check 'if(size == 8, m3_err < 1.2e-3 * m3 && abs(size / beta - 0.93) < 0.08, chi1_err < 0.024 * chi1)' >/dev/null
  [[ $(xy-table mine/results/runs.tsv --format '[sampler]' | xargs) == 'directed directed' ]]
}

# Far out in delta the model is Ising's, with T_c = 0.5673 delta (Onsager) and nu = 1.
test_the_order_of_s3_ends_at_onsagers_temperature() { # long
  printf '%s\n' 'role size delta temperature sweeps' 'crossing 4+6+8+12 -20 10.9:11.8:0.3 4000' >mine.tsv
  study
  agrees mine/results/fit-crossing.tsv critical 11.346 0.02
  xy-table mine/results/residuals-crossing.tsv --by quantity --format '[quantity]' | grep -x binder_order
}

# A chain of free fermions saturates at h = 1, with z = 2.
test_a_field_is_the_control_of_a_crossing() { # slow
  printf '%s\n' 'role lattice size beta field3 sweeps' 'crossing chain 8 8 0.97:1.03:0.015 4e4' 'crossing chain 12 18 0.97:1.03:0.015 2e4' \
    'crossing chain 16 32 0.97:1.03:0.015 1e4' >mine.tsv
  study
  grep -qx '# control: field3' mine/results/fit-crossing.tsv
  agrees mine/results/fit-crossing.tsv critical 1 0.01
  lacks 'square of the size' log
}

# Haldane's chain orders along S3 below D = -0.31 (Chen, Hida and Sanctuary, Phys. Rev. B 67 (2003) 104401).
test_a_single_ion_term_is_the_control_of_a_crossing() { # long
  printf '%s\n' 'role lattice spin delta size velocity single_ion sweeps' 'crossing chain 1 1 12+16+24+32 2 -0.5:-0.1:0.1 2000' >mine.tsv
  study
  grep -qx '# control: single_ion' mine/results/fit-crossing.tsv
  agrees mine/results/fit-crossing.tsv critical -0.31 0.3 0.01
}

test_the_fits_of_the_plane_take_a_field_along_s3() { # slow
  local size beta
  for size in 8 12; do for beta in 0.9 1.3; do
    xy-sim --size $size --beta "$(awk "BEGIN { print $size * $beta }")" --field3 1 --sweeps 4000 | xy-obs --samples --blocks 50
  done; done >runs
  xy-fit constants runs >fit 2>said
  # By spin waves, each of the three falls from its value at h = 0 by about sqrt(1 - h^2/4) or its square.
  near "$(cell fit magnetization value)" 0.39 0.02
  near "$(cell fit stiffness value)" 0.22 0.02
  holds "$(cell fit stiffness p_value) > 0.001"
  refuses 1 "cannot mix" xy-fit constants runs <(xy-sim --size 8 --beta 8 --field3 0.5 --sweeps 1000 | xy-obs)
}
