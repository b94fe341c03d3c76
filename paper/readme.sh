#!/usr/bin/env bash
# Prints README.md with the table between its two marks made anew.
set -euo pipefail

# compared LABEL CONDITION [POWER_OF_TEN]
compared() {
  xy-table results/comparison.tsv --where "$2" --set "power = ${3:-0}, scale = 10^power" --format \
    "| $1 | [brackets(scale * published, scale * published_err, decimals(published) - power)] | \
[brackets(scale * ours, scale * ours_err)] | [fixed(pull, 1)] |"
}

sed '/^<!-- results/q' README.md
printf '%s\n' '| | Gerber et al. | this work | pull |' '|---|---|---|---|'
compared '10⁶ × the variance of Φ at L = 64' 'quantity == "variance" && size == 64' 6
compared 'U₀(0)' 'quantity == "u0" && psi == 0'
compared 'M' 'quantity == "magnetization"'
compared 'ρ' 'quantity == "stiffness"'
compared 'c' 'quantity == "velocity"'
compared 'k₀ from U₁' 'quantity == "k0_potential"'
xy-table --wide results/constants.tsv --format '| k₀ from all data | | [brackets(k0, k0_err)] | |'
sed -n '/^<!-- end of results/,$p' README.md
