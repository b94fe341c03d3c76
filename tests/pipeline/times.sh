# shellcheck shell=bash
# Correlations in imaginary time, from both samplers.

EXACT=$ROOT/tests/reference/exact-times.tsv

# exact_pulls LINE SAMPLER TIMES SEED: those of the system in that line of the reference. Its errors must be small.
exact_pulls() {
  local lattice cells coupling spin beta delta field3 single_ion system
  read -r lattice cells coupling spin beta delta field3 single_ion <<<"$1"
  system=(--lattice "$lattice" --cells "$cells" --spin "$spin" --beta "$beta" --delta "$delta" --field3 "$field3" --single-ion "$single_ion")
  [[ $lattice != ladder ]] || system+=(--coupling "$coupling")
  { sed -n 2p "$EXACT"; grep -F "$1"$'\t' "$EXACT"; } | xy-table --set 'x = fixed(kx, 4), y = fixed(ky, 4)' >exact
  xy-sim "${system[@]}" --sampler "$2" --times "$3" --sweeps 3e4 --seed "$4" \
    --at "$(xy-table exact --by x,y --format '[kx],[ky]' | paste -s -d +)" | xy-corr --time 2>/dev/null |
    xy-table --set 'x = fixed(kx, 4), y = fixed(ky, 4)' --columns x,y,time,s1,s1_err,s3,s3_err >ours
  xy-table exact --join ours --on x,y,time --as our_% --check 'our_s1_err + our_s3_err < 0.05 * (s1 + s3) + 4e-3' \
    --format '[pull(our_s1, our_s1_err, s1, 0)]'$'\n''[pull(our_s3, our_s3_err, s3, 0)]'
}

# With 24 steps no Fourier transform is of a power of 2, and with 64 the longer loops take one.
test_every_exact_row_is_met_by_each_sampler_that_applies() { # slow
  local line sampler steps seed=0
  while read -r line; do
    for sampler in loops directed; do
      [[ $sampler == directed || $line == *$'\t0\t0' ]] || continue
      for steps in 24 64; do exact_pulls "$line" $sampler $steps $((++seed)); done
    done
  done < <(rows "$EXACT" | cut -f 1-8 | uniq) >pulls
  (($(wc -l <pulls) == 4 * (2 * $(rows "$EXACT" | wc -l) - 20)))
  # The times of one run are strongly correlated, so there are far fewer independent ones.
  awk '/NaN/ || $1 ^ 2 > 4.2 ^ 2 { exit 1 } { squares += $1 ^ 2 } END { exit !(squares / NR > 0.7 && squares / NR < 1.4) }' pulls
}

test_random_cells_agree_with_diagonalization_in_the_users_frame() { # slow
  local seed s1 s3
  for seed in {1..60}; do
    "$BUILD_DIR/tests/signs" "$seed" 1.5 3 >cell.tsv
    [[ $(comment cell.tsv turn) != no ]] || continue
    read -r s1 s3 < <(comment cell.tsv time | sed -n 2p)
    xy-sim --lattice cell.tsv --cells "$(comment cell.tsv cells)" --beta 1.5 --sweeps 1e4 --times 3 --seed "$seed" \
      --at "$(comment cell.tsv at)" 2>/dev/null | xy-corr --time 2>/dev/null |
      xy-table --where "time == 0.5" --check 's1_err + s3_err < 0.03' --format "[pull(s1, s1_err, $s1, 0)]"$'\n'"[pull(s3, s3_err, $s3, 0)]"
  done | have_width_1
}

# The times 0.5 and 1 are mirror images, and take turns.
test_s_plus_of_random_cells_in_fields_agrees_with_diagonalization() { # slow
  local seed step
  for ((seed = 1; seed < 120; seed += 2)); do
    "$BUILD_DIR/tests/signs" $seed 1.5 3 >cell.tsv
    [[ $(comment cell.tsv turn) != no ]] || continue
    step=$((seed / 2 % 3))
    xy-sim --lattice cell.tsv --cells "$(comment cell.tsv cells)" --beta 1.5 --sweeps 1e4 --times 3 --seed $seed \
      --at "$(comment cell.tsv at)" 2>/dev/null | xy-corr --time 2>/dev/null |
      xy-table --where "time == $step / 2" --check 's_plus_err < 0.03' \
        --format "[pull(s_plus, s_plus_err, $(comment cell.tsv s_plus | sed -n $((step + 1))p), 0)]"
  done | have_width_1
}

# Far above saturation there is one magnon, of the energy h - 2S cos k. It lives from the time of S^- to beta.
test_s_plus_of_a_saturated_chain_is_one_magnon() {
  xy-sim --lattice chain --size 48 --spin 1 --field3 3 --beta 12 --times 24 --at 0+pi/3 --sweeps 3000 | xy-corr --time |
    xy-table --where 'time >= 11' --set 'exact = 2 * exp(-(12 - time) * (3 - 2 * cos(kx)))' \
      --check 'abs(s_plus - exact) < 4 * s_plus_err && s_plus_err < 0.05 * exact' --summary --format '[count()]' | grep -qx 4
}

# Many wave vectors share a transform over the cells, and a few are summed site by site. Loops make the
# same graphs either way, but the worms differ.
test_all_wave_vectors_at_once_are_those_taken_one_by_one() {
  local options at key='x = fixed(kx, 4), y = fixed(ky, 4)' columns=x,y,time,s1,s1_err,s3,s3_err
  for options in "--size 8 --delta 0.5" "--size 8 --field3 0.5" "--lattice honeycomb --cells 4x6 --spin 1/2,1 --dilution 0.1"; do
    read -r -a options <<<"$options"
    xy-sim "${options[@]}" --beta 2 --times 6 --at all --sweeps 2000 | xy-corr --time --no-samples 2>/dev/null >grid
    at=$(xy-table grid --where 'time == 0' | xy-table --where 'row == 2 || row == 19 || row == 45' --format '[kx],[ky]' | paste -s -d +)
    xy-sim "${options[@]}" --beta 2 --times 6 --at "$at" --sweeps 2000 | xy-corr --time --no-samples 2>/dev/null |
      xy-table --set "$key" --columns "$columns" |
      xy-table --join <(xy-table grid --set "$key" --columns "$columns") --on x,y,time --as all_% --set "is_directed = '${options[2]}' == '--field3'" \
        --check 'abs(s1 - all_s1) <= if(is_directed, 5 * s1_err, 1e-5) && abs(s3 - all_s3) <= if(is_directed, 5 * s3_err, 1e-5)' \
        --summary --format '[count()]' | grep -qx 18
  done
}

# At spin 1/2, s1 has a kink at time 0, so the steps must be fine for their sum to be the integral.
test_time_0_is_the_snapshots_and_the_integral_is_chi1() { # slow
  local options name
  for options in "--size 12" "--lattice honeycomb --cells 3x4 --spin 1 --delta 0.7" "--size 8 --field3 0.8" \
    "--lattice ladder --size 12 --spin 1,3/2 --delta 1 --single-ion 0.4"; do
    read -r -a options <<<"$options"
    xy-sim "${options[@]}" --beta 4 --times 128 --snapshots --sweeps 1e4 -o run.zst --force
    xy-corr --time run.zst >decay
    xy-obs run.zst >obs
    xy-table decay --summary --columns 'observable = "chi1", value = mean(s1) * 4, error' >integral
    same_values integral obs chi1
    xy-table decay --where 'time == 0' --columns 'observable = "structure_factor", value = s1, error = s1_err' >start
    xy-corr --summary run.zst >summary
    same_values start summary structure_factor
    xy-table decay --where 'time == 1' --columns 'observable = "chi3", value = 4 * s3, error' >conserved
    name=$(cell obs chi3 value)
    near "$(cell conserved chi3 value)" "$name" "4 * sqrt($(cell conserved chi3 error) ^ 2 + $(cell obs chi3 error) ^ 2)"
  done
}

# As free fermions on an open chain of n sites, S^3 at k moves one from the level a to b.
fermion_decay() {
  awk -v n="$1" -v beta="$2" -v h="$3" -v k="$4" -v time="$5" 'BEGIN {
    pi = atan2(0, -1)
    for (a = 1; a <= n; a++) { e[a] = -cos(pi * a / (n + 1)) - h; f[a] = 1 / (exp(beta * e[a]) + 1) }
    for (a = 1; a <= n; a++) for (b = 1; b <= n; b++) {
      re = im = 0
      for (x = 1; x <= n; x++) { w = 2 / (n + 1) * sin(pi * a * x / (n + 1)) * sin(pi * b * x / (n + 1)); re += w * cos(k * x); im += w * sin(k * x) }
      sum += (re * re + im * im) * f[a] * (1 - f[b]) * exp(-time * (e[b] - e[a]))
    }
    printf "%.9f\n", sum / n }'
}

test_a_long_chain_is_one_of_free_fermions() { # slow
  local field3 time
  for field3 in 0 0.4; do
    xy-sim --lattice chain --open x --size 96 --beta 32 --field3 $field3 --times 32 --at 0.5 --sweeps 2e4 | xy-corr --time |
      xy-table --columns 'time, value = s3, error = s3_err' >decay
    for time in 0 1 3; do agrees decay $time "$(fermion_decay 96 32 $field3 0.5 $time)" 0.02; done
  done
}

# Each site is alone in its own field, so the connected s3 is the mean of 1/4 - m^2 at all times. The square of a
# short chain's own mean would lower it by several errors.
test_with_disorder_s3_is_connected_within_each_sample() { # slow
  printf '%s\n' 'from to dx j' '0 0 1 1e-9' >free.tsv
  xy-sim --lattice free.tsv --size 4 --beta 2 --field3 0.5 --field3-disorder 1 --times 4 --at pi/2 --chains 6000 --sweeps 16 --warmup 20 |
    xy-corr --time 2>/dev/null | xy-table --columns 'time, value = s3, error = s3_err' >decay
  agrees decay 1 "$(awk 'function tanh(x) { return 1 - 2 / (exp(2 * x) + 1) } BEGIN { print (tanh(1.5) + tanh(0.5)) / 8 }')" 0.006
}

test_a_diluted_sample_has_one_decay_with_either_sampler() { # slow
  local sampler name
  for sampler in loops directed; do
    xy-sim --size 4 --beta 3 --delta 0.5 --dilution 0.3 --bond-disorder 0.5 --times 6 --at pi/2,0 --sweeps 3e4 --sampler $sampler |
      xy-corr --time 2>/dev/null | xy-table --where 'time == 0.5' --long s1,s3 | xy-table --columns quantity,value,error >$sampler.tsv
  done
  same_values loops.tsv directed.tsv s1 s3
}

test_a_checkpoint_and_every_vector_path_give_the_same_stream() {
  local options run
  for options in "--delta 0.5" "--field3 0.5 --snapshots" "--lattice triangular --delta 1"; do
    read -r -a run <<<"xy-sim --size 6 --beta 5 --times 10 --at 0,0:2pi,0 $options"
    rm -f run.*
    "${run[@]}" --sweeps 30 --checkpoint run.ck -o run.zst
    "${run[@]}" --sweeps 300 --checkpoint run.ck -o run.zst
    same_text run.zst <("${run[@]}" --sweeps 300 --vector portable)
    refuses 1 "parameters changed" "${run[@]}" --sweeps 400 --times 12 --checkpoint run.ck -o run.zst
  done
}

test_the_released_streams_with_times_open() {
  local name
  for name in v4-times-loops v4-times-directed v5; do
    xy-corr --time "$ROOT/tests/formats/stream-$name.zst" 2>/dev/null |
      xy-table --where 'kx > 3 && time == 0' --check 'abs(s3 - 0.46) < 4 * s3_err && s3_err < 0.05' --format '[s1]' | grep -q '^0.0'
  done
}

test_a_stopped_run_without_the_odd_part_goes_on_in_its_own_version() {
  local run=(xy-sim --lattice chain --size 10 --beta 8 --times 4 --at 0+pi --sampler directed)
  cp "$ROOT/tests/formats/stream-v4-times-directed.zst" run.zst
  cp "$ROOT/tests/formats/checkpoint-v1-times" run.ck
  "${run[@]}" --sweeps 400 --checkpoint run.ck -o run.zst
  [[ $(zstd -dc run.zst | comment - xy-stream:) == 4 ]]
  "${run[@]}" --sweeps 400 --seed 2 -o new.zst
  xy-corr --time run.zst new.zst >both
  grep -qx '# configurations: 800' both
  same_sweeps <("${run[@]}" --sweeps 200) "$ROOT/tests/formats/stream-v5.zst"
}

test_what_times_cannot_serve_is_refused() {
  local run=(xy-sim --size 4 --sweeps 64)
  refuses 2 "times does not work with a --field" "${run[@]}" --times 8 --field 0.1
  refuses 2 "times does not work with --slices" "${run[@]}" --times 8 --slices 8
  refuses 2 "times does not work with --redraws" "${run[@]}" --times 8 --redraws auto
  refuses 2 "--at belongs to --times" "${run[@]}" --at 0,0
  refuses 2 "does not allow the wave vector 1,0; the nearest .* 1.570796,0" "${run[@]}" --times 8 --at 1,0
  refuses 2 "above the limit" xy-sim --size 512 --beta 1 --sweeps 1 --times 4000
  "${run[@]}" -o plain.zst
  "${run[@]}" --times 8 --seed 2 --plain -o eight
  "${run[@]}" --times 8 --seed 3 --at 0,0+pi,0 -o other.zst
  refuses 1 "simulate with xy-sim --times" xy-corr --time plain.zst
  refuses 1 "read its correlations in time with --time" xy-corr eight
  refuses 1 "--times or --at differ" xy-corr --time eight other.zst
  refuses 2 "those of xy-sim --at" xy-corr --time --at 0,0 eight
  xy-obs plain.zst eight other.zst 2>/dev/null | grep -qx '# configurations: 192'
  refuses 1 "damaged correlations in time" xy-corr --time <(sed '/^~/s/ [^ ]*$//' eight)
  refuses 1 "no correlations in time" xy-obs <(grep -v '^~' eight)
}
