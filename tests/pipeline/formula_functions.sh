# shellcheck shell=bash
# Formulas that call a simulated table, and measurements without errors.

# The susceptibility of the XY chain whose bonds alternate between 1 and r, and normal noise.
ALTERNATING='function chi(t, r,   k, y, sum) { for (k = 0.5; k < 24; k++) { y = exp(sqrt(1 + r * r + 2 * r * cos(k * 3.14159265 / 24)) / 4 / t)
    sum += 1 / (y + 1 / y) ^ 2 }; return sum / 24 / t }
  function normal() { return sqrt(-2 * log(1 - rand())) * cos(6.2831853 * rand()) }'

# planted_runs SEED RELATIVE_ERROR
planted_runs() {
  awk -v noise="$2" "$ALTERNATING"' BEGIN { srand('"$1"'); print "temperature ratio chi3 chi3_err"
    for (r = 0.2; r < 0.81; r += 0.1) for (t = 0.07; t < 9; t *= 1.25) print t, r, chi(t, r) * (1 + noise * normal()), chi(t, r) * noise }' OFMT=%.9g
}

# planted_measurement SEED ERROR: of J = 20, g = 2.1 and the ratio 0.47.
planted_measurement() {
  awk -v noise="$2" "$ALTERNATING"' BEGIN { srand(1000 + '"$1"'); print "T chi"
    for (t = 2; t < 120; t *= 1.05) print t, 2.1 ^ 2 * chi(t / 20, 0.47) / 20 + noise * normal() }'
}

fit_planted() { xy-fit formula 'chi = g^2 * chi3(T / J, r) / J' --function 'chi3(temperature,ratio)=runs' --start J=15,g=2,r=0.6 "$@"; }

# planted_values_come_back ERROR_OF_RUNS ERROR_OF_MEASUREMENT
planted_values_come_back() {
  local seed name
  local -A planted=([J]=20 [g]=2.1 [r]=0.47)
  for seed in {1..40}; do
    planted_runs "$seed" "$1" >runs
    planted_measurement "$seed" "$2" | fit_planted - >fit
    for name in J g r; do awk "BEGIN { print ($(cell fit $name value) - ${planted[$name]}) / $(cell fit $name error) }" >>"$name.pulls"; done
  done
  for name in J g r; do have_width_1 "$name.pulls"; done
}

test_planted_couplings_come_back() { planted_values_come_back 0.0005 5e-4; } # slow
test_planted_couplings_come_back_from_noisy_runs() { planted_values_come_back 0.01 5e-5; } # slow

test_a_function_is_never_extrapolated() {
  planted_measurement 1 1e-4 >measured
  planted_runs 1 0.001 | awk 'NR == 1 || $1 < 3' >runs
  refuses 1 "simulate temperature from 2.* up to [56]" fit_planted measured
  planted_runs 1 0.001 | awk 'NR == 1 || $2 > 0.55' >runs
  refuses 1 "simulate ratio from 0.6 down to 0\.4" fit_planted measured
}

test_a_bad_function_is_refused_with_its_cause() {
  planted_measurement 1 1e-4 >measured
  planted_runs 1 0.001 >runs
  refuses 1 "NAME\(X\)=FILE" xy-fit formula 'chi = a * chi3(T)' --function chi3=runs measured
  refuses 1 "chi4" xy-fit formula 'chi = a * chi4(T, 1)' --function 'chi4(temperature,ratio)=runs' measured
  refuses 1 "chi3" xy-fit formula 'chi = a * chi3(T)' --function 'chi3(temperature,ratio)=runs' measured
  refuses 1 "there twice" xy-fit formula 'chi = a * chi3(T, r)' --function 'chi3(temperature,ratio)=-' measured < <(sed "\$p" runs)
  refuses 1 "3 or more of ratio" xy-fit formula 'chi = a * chi3(T, r)' --function 'chi3(temperature,ratio)=-' measured < <(awk 'NR == 1 || $2 < 0.35' runs)
}

test_rows_without_errors_get_those_of_their_scatter() {
  printf '%s\n' "x y" "1 1" "2 3" "3 2" "4 4" >table
  remarks "scatter, 0.949" xy-fit formula 'y = a + b * x' table
  near "$(cell remarked.out b value)" 0.8 1e-9
  # The textbook's error is sqrt(0.9 / 5), and two of Student's with 2 degrees of freedom are 4.53.
  near "$(cell remarked.out b error)" "sqrt(0.18) * 4.5265 / 2" 0.002
  [[ $(cell remarked.out b p_value) == NaN ]]
}

test_the_sample_measurement_gives_back_its_ladder() { # long
  cp "$ROOT/data/ladder.dat" .
  sed -n '/^cat >ladder.tsv/,/^```/p' "$ROOT/README.md" | sed '$d; s|data/ladder.dat|ladder.dat|' >recipe.sh
  bash -eo pipefail recipe.sh >log 2>&1
  lacks '[Ww]arning' log
  agrees ladder-fit.tsv J 20 0.03
  agrees ladder-fit.tsv ratio 1.7 0.03
  agrees ladder-fit.tsv g 2.15 0.005
  [[ -s ladder.png ]]
}
