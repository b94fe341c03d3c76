#include "sampler/loop/slice.h"

#include "sampler/loop/boundary.h"

#define REAL_LANES 2
#include "base/reals.h"

struct Slicer {
  uint32_t *labels, *counts, *loops; // by line, and by label
  uint64_t *lengths;
  uint32_t *label_of; // by loop; 0 between sweeps
  size_t loop_capacity;
  uint64_t *marked_lengths;
  Wave *waves; // by cell along x
  Wave *label_sums, *strand_sums;
  uint32_t *x_of; // by line: that cell
};

void loops_want_slices(LoopEngine *s) {
  const Lattice *lattice = s->system.lattice;
  const size_t labels = (size_t)s->sites + 1;
  Slicer *slicer = s->slicer = NEW(s->ctx, Slicer, 1);
  *slicer = (Slicer){NEW(s->ctx, uint32_t, labels),
                     NEW(s->ctx, uint32_t, labels),
                     NEW(s->ctx, uint32_t, labels),
                     NEW(s->ctx, uint64_t, labels),
                     .waves = NEW(s->ctx, Wave, lattice->cells[0]),
                     .label_sums = NEW(s->ctx, Wave, labels),
                     .x_of = NEW(s->ctx, uint32_t, labels)};
  for (uint32_t site = 0, line = 0; site < lattice->sites; site++)
    for (uint32_t k = lattice_lines_of(lattice, site).count; k--;)
      slicer->x_of[line++] = site / lattice->cell.site_count % lattice->cells[0];
  for (uint32_t x = 0; x < lattice->cells[0]; x++) {
    const Phase phase = reals_phase(reals_all(2 * M_PI * x / lattice->cells[0]));
    slicer->waves[x] = (Wave){{1, phase.cos[0], phase.sin[0]}};
  }
}

// The loops through marks come first, and then the graph's others.
static void prepare_loops(const LoopEngine *s, Slicer *slicer) {
  const Strands *cut = &s->cut_loops;
  const size_t loops = cut->loop_count + s->graph.loop_count;
  if (loops > slicer->loop_capacity) {
    context_free(s->ctx, slicer->label_of);
    slicer->label_of = NEW(s->ctx, uint32_t, slicer->loop_capacity = loops + loops / 4);
  }
  RESIZE(s->ctx, slicer->marked_lengths, cut->loop_count | 255); // seldom a new size
  memset(slicer->marked_lengths, 0, cut->loop_count * sizeof *slicer->marked_lengths);
  for (size_t x = 0; x < 2 * s->mark_count; x++)
    slicer->marked_lengths[cut->loop_of[x]] += (uint64_t)cut->extents[x][EXTENT_LENGTH]
                                               << s->unit_bits;
}

// A strand between marks, or counting on from those a loop without marks.
static inline uint32_t passage_at(const LoopEngine *s, uint32_t line) {
  return s->colours[bottom_end(s, line)] >> 1;
}

static uint32_t label_lines(const LoopEngine *s, Slicer *slicer) {
  const uint32_t strands = 2 * (uint32_t)s->mark_count, marked = (uint32_t)s->cut_loops.loop_count;
  uint32_t *restrict label_of = slicer->label_of, *restrict loops = slicer->loops, count = 0;
  for (uint32_t line = 0; line < s->sites; line++) {
    const uint32_t passage = passage_at(s, line);
    const uint32_t loop =
        !strands ? passage
                 : choose(passage < strands, s->cut_loops.loop_of[size_min(passage, strands - 1)],
                          passage - strands + marked);
    const uint32_t known = label_of[loop];
    loops[count + 1] = loop;
    count += !known;
    slicer->labels[line] = label_of[loop] = choose(known, known, count);
  }
  memset(slicer->counts, 0, (count + 1) * sizeof *slicer->counts);
  for (uint32_t line = 0; line < s->sites; line++)
    slicer->counts[slicer->labels[line]]++;
  for (uint32_t label = 1; label <= count; label++) {
    const uint32_t loop = loops[label];
    label_of[loop] = 0;
    slicer->lengths[label] =
        loop < marked ? slicer->marked_lengths[loop] : s->lengths[loop - marked];
  }
  return count;
}

// Each line's wave goes to its strand of the skeleton, or else to its loop, which no redraw
// changes.
static void load_strands(LoopEngine *s, Slicer *slicer, uint32_t labels) {
  const uint32_t strands = 2 * (uint32_t)s->mark_count, kept = 2 * (uint32_t)s->skeleton.marks;
  RESIZE(s->ctx, slicer->strand_sums, kept | 255);
  memset(slicer->strand_sums, 0, kept * sizeof(Wave));
  memset(slicer->label_sums, 0, (labels + 1) * sizeof(Wave));
  Wave *const sums[] = {slicer->label_sums, slicer->strand_sums};
  for (uint32_t line = 0; line < s->sites; line++) {
    const uint32_t passage = passage_at(s, line);
    const uint32_t strand =
        choose(passage < strands, s->cut_loops.joined[size_min(passage, strands)], kept);
    wave_add(&sums[strand < kept][choose(strand < kept, strand, slicer->labels[line])], 1,
             &slicer->waves[slicer->x_of[line]]);
  }
  const double tilt = 0.5 * s->system.field * s->system.beta / (double)s->graph.period;
  WaveSums fixed = {0};
  for (uint32_t label = 1; label <= labels; label++)
    wave_sums_add(&fixed,
                  tilt > 0 ? reals_tanh(reals_all(tilt * (double)slicer->lengths[label]))[0] : 0,
                  &slicer->label_sums[label]);
  s->redraw.riders.strands = slicer->strand_sums;
  s->redraw.riders.fixed = fixed;
}

Slice loops_slice(LoopEngine *s) {
  Slicer *slicer = s->slicer;
  prepare_loops(s, slicer);
  const uint32_t count = label_lines(s, slicer);
  if (s->marking.idle_marks.count) // it has redraws
    load_strands(s, slicer, count);
  return (Slice){slicer->labels, s->spins, slicer->counts, slicer->lengths, count};
}
