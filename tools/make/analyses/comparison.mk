# Each number of the paper beside ours. The pull is ours - published, over their combined error.

# Its theory is checked with its own M, rho and c.
$(WORK)/papers-theory.tsv: command = xy-eft moments --size 8:64:4 | xy-table --long mean,variance | \
  xy-table --set 'quantity = if(quantity == "mean", "mean_theory", "variance_theory")'

$(WORK)/our-numbers.tsv: command = xy-table --fill --columns quantity,size,field,psi,value,error \
  <(xy-table $(RESULTS)/moments.tsv --long mean,variance) \
  $(WORK)/papers-theory.tsv \
  <(xy-table $(RESULTS)/u0.tsv --long u0,u0_theory) \
  <(xy-table $(RESULTS)/field.tsv --long phi1) \
  <(xy-table $(RESULTS)/constants.tsv --set 'quantity = parameter')

$(RESULTS)/comparison.tsv: command = xy-table $(PUBLISHED) \
  --join $(WORK)/our-numbers.tsv --on quantity,size,field,psi --as our_% --fill \
  --columns 'quantity, size, field, psi, published = value, published_err = error, ours = our_value, \
    ours_err = our_error, pull = pull(ours, ours_err, published, published_err), \
    error_ratio = digits(ours_err / published_err, 3)'

$(FIGURES)/comparison.%: tables = comparison

STEPS += $(WORK)/papers-theory.tsv $(WORK)/our-numbers.tsv
TABLES += comparison
PLOTS += comparison
