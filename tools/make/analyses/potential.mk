# Table 2 and Figures 6 and 7: U_0 and U_1 from the cubic boxes among the moments' runs, and k_0.
KINDS += broad

# Broadening by about -k_0 makes U far more nearly linear in 1/L, and leaves its limit alone.
$(HIST)/%.broad.tsv: command = xy-abel --potential --psi -0.075:0.275:0.025 --broaden 0.003 $(VALUES) \
  $(call of,hist,$(run))

CUBE_TABLES = $(VALUES) $(SHARED_ERRORS) $(call of,broad,$(runs.moments.cubic))

$(RESULTS)/%-potential.tsv: title = Table 2 and k0 from U1, which take cubic boxes
$(RESULTS)/%-potential.tsv: fit = potential $(POTENTIAL_TERMS) $(CUBE_TABLES)

# Every order and range, for comparison.
$(RESULTS)/candidates-potential.tsv: fit = potential $(CUBE_TABLES)

$(RESULTS)/theory.tsv: command = xy-eft potential --psi -0.2:0.4:0.005 --constants $(RESULTS)/fit-potential.tsv | \
  xy-table --set 'u1_printed = digits(u1 + psi / 2, 10)'

$(RESULTS)/potential.tsv: command = xy-table $(RESULTS)/fit-potential.tsv --where 'parameter ~ "u0*"' | \
  xy-table --join <(xy-table $(RESULTS)/fit-potential.tsv --where 'parameter ~ "u1*"') --on psi --as u1_% | \
  xy-table --join $(RESULTS)/theory.tsv --on psi --as %_theory \
  --columns 'psi, u0 = value, u0_err = error, u0_theory, pull = pull(u0, u0_err, u0_theory, 0), \
    systematic, chi2, dof, p_value, u1 = u1_value, u1_err = u1_error, u1_theory'

$(RESULTS)/u0.tsv: command = xy-table $(RESULTS)/potential.tsv \
  --where 'psi >= 0 && psi <= 0.2 && fixed(20 * psi, 0) == 20 * psi' \
  --columns 'psi, u0, u0_err, u0_theory, pull, systematic, chi2, dof, p_value'

$(FIGURES)/u0.%: tables = potential theory
$(FIGURES)/u1.%: tables = potential theory

FITS += potential
TABLES += theory candidates-potential potential u0
PLOTS += u0 u1
REPEATED += u0
numbers.u0 := --long u0
