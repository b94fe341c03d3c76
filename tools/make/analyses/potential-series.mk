# With five sizes the potential is a parabola in epsilon. Two more terms are taken to be as large as
# pilot runs find the parabola's own.
POTENTIAL_TERMS := --terms 3 --next-terms 0.2,0.2
