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
compared '⟨Φ⟩ at L = 64' 'quantity == "mean" && size == 64'
compared '10⁶ × its variance' 'quantity == "variance" && size == 64' 6
compared 'U₀(0.1)' 'quantity == "u0" && psi == 0.1'
compared 'α₁' 'quantity == "alpha1"'
compared 'α₂' 'quantity == "alpha2"'
compared 'k₀ from U₁' 'quantity == "k0_potential"'
xy-table --wide results/constants.tsv --format '| k₀ from the variance | | [brackets(k0_variance, k0_variance_err)] | |'
sed -n '/^<!-- end of results/,$p' README.md
