# Each script draws one figure from the tables in results/, once as PNG and once as PDF.

FIGURE_FILES := $(foreach type,png pdf,$(PLOTS:%=$(FIGURES)/%.$(type)))

$(FIGURES)/configurations.png $(FIGURES)/configurations.pdf: $(call tabled,examples)      # Figure 1
$(FIGURES)/histogram.png $(FIGURES)/histogram.pdf: $(call tabled,histogram)               # Figure 2
$(filter $(FIGURES)/distributions.% $(FIGURES)/effective-% $(FIGURES)/scaled-%,$(FIGURE_FILES)): \
  $(call tabled,curves theory)                                                            # 3 to 5
$(FIGURES)/u0.png $(FIGURES)/u0.pdf $(FIGURES)/u1.png $(FIGURES)/u1.pdf: \
  $(call tabled,potential theory)                                                         # 6 and 7
$(FIGURES)/variances.png $(FIGURES)/variances.pdf: $(call tabled,moments constants) data/published.tsv
$(FIGURES)/trotter.png $(FIGURES)/trotter.pdf: $(call tabled,trotter)

PLOT = LC_ALL=C.UTF-8 gnuplot -d -e "results = '$(RESULTS)'; type = '$(1)'" figures/style.gp $<

$(FIGURES)/%.png: figures/%.gp figures/style.gp
	$(call say,draw $(basename $@))$(call PLOT,png) $(SAVE)

# Without its date, a PDF changes only when its picture does.
$(FIGURES)/%.pdf: figures/%.gp figures/style.gp
	$(Q)$(call PLOT,pdf) | sed -E 's/\(D:[0-9]{14}/(D:19700101000000/' $(SAVE)
