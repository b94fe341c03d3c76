# The constants of a further study of ours, beside published ones.
$(RESULTS)/comparison.tsv: command = $(STACK) data/published-$(PROJECT_STUDY).tsv \
  --join $(RESULTS)/constants.tsv --on @key,parameter --as our_% \
  --columns '@key, parameter, source, published = value, published_err = error, \
    ours = our_value, ours_err = our_error, pull = pull(ours, ours_err, published, published_err)'

TABLES += comparison
