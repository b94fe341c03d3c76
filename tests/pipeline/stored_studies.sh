# shellcheck shell=bash
# What each release has stored goes on, and is not simulated again.

STORED=$ROOT/tests/formats/studies

# goes_on RELEASE
goes_on() {
  local part stream sum
  mkdir mine
  cp "$STORED/$1/mine.tsv" .
  cp -R "$STORED/$1/raw" mine
  xy-study mine.tsv >log 2>&1 || fail "$(<log)"
  [[ $(grep -c '^  simulate' log) == 1 ]]
  part=$(echo "$STORED/$1"/raw/*/*/chain0.part)
  # A stream that had started over would have today's header.
  cmp -n "$(wc -c <"$part")" "$part" mine/raw/*/"$(basename "${part%/*}")"/chain0.zst
  while read -r stream sum; do
    [[ $(sweeps_of mine/raw/*/"$stream" | cksum) == "$sum" ]]
  done <"$STORED/$1/sweeps"
  [[ $(rows mine/results/streams.tsv | cut -f 1 | sort -u | wc -l) == 2 ]]
}

test_a_stopped_study_of_the_first_release_goes_on() { goes_on release1; }
test_a_stopped_study_of_the_second_release_goes_on() { goes_on release2; }
test_a_stopped_study_of_the_third_release_goes_on() { goes_on release3; }
test_a_stopped_study_of_the_fourth_release_goes_on() { goes_on release4; }

test_a_stored_study_takes_more_chains_and_fewer_sweeps() {
  mkdir mine
  cp -R "$STORED/release1/raw" mine
  printf '%s\n' "role size sweeps seed" "observables 4 80 1" >mine.tsv
  xy-study mine.tsv CHAINS=2 >log 2>&1
  [[ $(grep -c '^  simulate' log) == 1 && $(xy-table mine/results/observables.tsv --format '[sweeps]') == 160 ]]
}

test_stored_chains_are_extended() {
  cp "$STORED"/release4/chains/* .
  refuses 1 "parameters changed" xy-sim --size 4 --sweeps 30 --chains 2 --seed 2 --checkpoint state -o run.zst
  xy-sim --size 4 --sweeps 30 --chains 2 --checkpoint state -o run.zst
  xy-sim --size 4 --sweeps 30 --chains 2 -o fresh.zst
  same_sweeps run.zst fresh.zst
  [[ $(zstd -dc run.zst | grep -cx '# xy-stream: 1') == 2 ]]
}

# Its odd rings need a mixing that the sampler of that stream lacked.
test_a_chain_of_an_unsound_sampler_is_not_taken() {
  local name=square-3x300-beta0.6-delta1-B0-n16-seed1 version
  printf '%s\n' "role cells beta delta sweeps seed" "observables 3x300 0.6 1 16 1" >mine.tsv
  for version in 1 2; do
    mkdir -p "raw$version/sampler123/$name"
    cp "$ROOT/tests/formats/stream-v3-sampler$version.zst" "raw$version/sampler123/$name/chain0.zst"
    xy-study --plan missing --raw "raw$version" mine.tsv >"missing$version" 2>/dev/null
  done
  grep -q "$name" missing1
  lacks . missing2
}
