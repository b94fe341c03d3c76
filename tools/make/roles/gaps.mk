# The slowest decay in imaginary time of S^1, and at the wave vectors of `at` of S^3 too.
KINDS += decay gaps
MEASURED += $(runs.gaps)

$(WORK)/%.decay.tsv: command = xy-corr --time --skip $(SKIP) $(files.$(run))

gaps_of = <(xy-fit gap --where-possible --of $(1) $(call of,decay,$(run)) | xy-table --wide \
  --set '$(foreach part,gap gap_err weight weight_err,$(1)_$(part) = $(part)$(comma)) \
    $(foreach part,chi2 dof p_value error_if_alone,$(1)_$(part) = gap_$(part)$(comma)) $(1)_systematic = gap_systematic')
name_curve = --set "curve = $(number.$(1)), label = '$(label.$(1))'"

$(WORK)/%.gaps.tsv: command = xy-table $(call gaps_of,s1) \
  $(if $(at.$(run)),--join $(call gaps_of,s3) --on $(call commas,kx ky kz) --as other_%) | \
  xy-table --fill $(call name_curve,$(run)) --columns 'kx, ky, kz, @system, is_order = $(if $(at.$(run)),0,1), curve, label, \
    $(call commas,$(foreach part,$(GAP_PARTS),s1_$(part) s3_$(part)=other_s3_$(part)))'
GAP_PARTS := gap gap_err weight weight_err chi2 dof p_value systematic error_if_alone

# The column `gap` is the gap of S^1, unless only S^3 has one or the theory predicts that.
STATIC_FITS := $(strip $(foreach role,goldstone superfluid,$(if $(runs.$(role)),$(WORK)/fit-$(role).tsv)))
GAP_COLUMNS = delta, field3, size, kx, ky, kz, of = if(is_s3, "s3", "s1"), \
  $(foreach part,$(GAP_PARTS),$(part) = if(is_s3$(comma) s3_$(part)$(comma) s1_$(part))$(comma))
MORE_GAP_COLUMNS := s1_gap, s1_gap_err, s3_gap, s3_gap_err, beta, @system, curve, label

ifeq ($(STATIC_FITS),)
$(WORK)/gaps.tsv: command = $(STACK) $(call of,gaps,$(runs.gaps)) --set 'is_s3 = missing(s1_gap) && !missing(s3_gap)' \
  --columns '$(GAP_COLUMNS) $(MORE_GAP_COLUMNS)'
else
include $(HERE)/analyses/gap-theory.mk
endif

# The gaps of one run are correlated, so fits read the copy that has their samples.
$(RESULTS)/gaps.tsv: command = xy-table $(WORK)/gaps.tsv

$(RESULTS)/decays.tsv: command = $(STACK) $(foreach one,$(runs.gaps),\
  <($(STACK) $(call of,decay,$(one)) --where '2 * time <= beta * 1.000001' $(call name_curve,$(one))))

$(FIGURES)/decays.%: tables = decays
$(FIGURES)/gaps.% $(FIGURES)/dispersion.%: tables = gaps

STEPS += $(WORK)/gaps.tsv
TABLES += gaps decays
PLOTS += decays gaps $(if $(strip $(call each,at,$(runs.gaps))),dispersion)
REPEATED += gaps
numbers.gaps := --set 'quantity = of, value = gap, error = gap_err'
SHOWN += $(PRINT) $(RESULTS)/gaps.tsv --fill --columns '@key, size, beta, kx = digits(kx, 4), ky = digits(ky, 4), of, gap, gap_err, \
  gap_theory, gap_theory_err, $(QUALITY)';
