# The global fit shares its runs with the other fits. So they repeat it, to know how their errors
# move together.
SHARED_ERRORS = --global-inputs $(GLOBAL_TABLES)
