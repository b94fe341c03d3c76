# shellcheck shell=bash
# A stored file is reused only if its header is the run's, whatever its name.

study() { xy-study list.tsv OUT=out; }

test_another_runs_samples_are_not_taken_for_ones_own() {
  local other run=(xy-sim --size 4 --beta 2 --dilution 0.1 --chains 20 --sweeps 60)
  "${run[@]}" --checkpoint ck -o first.zst
  for other in "--size 6" "--beta 3" "--dilution 0.3" "--seed 2" "--warmup 7"; do
    read -r -a other <<<"$other"
    rm -f ck second.zst*
    if "${run[@]}" "${other[@]}" --checkpoint ck -o second.zst 2>said; then
      same_text second.zst <("${run[@]}" "${other[@]}")
    else
      grep -q 'ck\.0' said
    fi
  done
}

test_several_chains_of_directed_loops_are_extended() {
  local options run
  for options in "--field3 1" "--delta 2 --snapshots --times 4" "--field3-disorder 1"; do
    read -r -a run <<<"xy-sim --size 4 --beta 2 --chains 3 $options --checkpoint run.ck -o run.zst"
    rm -f run.*
    "${run[@]}" --sweeps 40
    "${run[@]}" --sweeps 40
    "${run[@]}" --sweeps 100
    same_text run.zst <("${run[@]:0:${#run[@]}-4}" --sweeps 100)
  done
}

test_a_study_refuses_a_stream_that_lies_under_another_runs_name() {
  printf '%s\n' 'role size beta sweeps' 'observables 4 1+2 500' >list.tsv
  study >log 2>&1
  cp out/raw/*/*beta1-*/chain0.zst out/raw/*/*beta2-*/
  fails study >log 2>&1
  grep -q 'beta2-.*chain0.zst' log
}
