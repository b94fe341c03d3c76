# shellcheck shell=bash
# `make slurm` against a real one-node Slurm, which this script starts and stops. It lives in a
# network namespace of its own, whose only interface is loopback. Needs root.

write_configuration() {
  cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$PWD/munge.socket,cred_expire=10
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=other Nodes=localhost State=UP
END
}

node_is_idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue -h) ]]; }
long_run_has_data() { [[ -n $(find cluster/raw -path '*seed3/chain0.part' -size +100k) ]]; }

start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # glibc resolves no name while 127.0.0.1 is the only address
  write_configuration
  export SLURM_CONF=$PWD/slurm.conf
  mkdir state spool
  mungekey --create --keyfile munge.key
  munged --foreground --force --key-file "$PWD/munge.key" --socket "$PWD/munge.socket" \
    --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" >munged.log 2>&1 &
  eventually test -S munge.socket
  slurmctld -D >slurmctld.log 2>&1 &
  slurmd -D -N localhost >slurmd.log 2>&1 &
  trap 'scancel --user=root; kill $(jobs -p); wait' EXIT
  eventually node_is_idle
  [[ $(ss -Hltn | wc -l) -ge 2 ]]
  lacks . <(ss -Hltn | awk '$4 !~ /^127\./')
}

run_the_study() {
  local submit=(make slurm STUDY=list.tsv OUT=cluster CHAINS=2 SLURM_OPTIONS="--partition=other --comment='my own'")
  start_slurm
  copy_project
  printf '%s\n' "role size beta field slices sweeps seed" "moments 8 - 0.04 0 2e4 1" \
    "moments 12 - 0.02 0 2e4 2" "moments 16 - 0.01 0 3e5 3" >list.tsv
  "${submit[@]}" | tee log
  [[ $(squeue -h -r | wc -l) == 7 ]]
  "${submit[@]}" >log
  lacks "^Submitted" log

  # What Slurm sends before the time limit.
  eventually long_run_has_data
  scancel --batch --signal=USR1 "$(cat cluster/raw/*/*seed3/chain0.job)"
  PATIENCE=400 eventually queue_is_empty
  cat cluster/raw/slurm/*.log >jobs.log
  grep -q "stopped by a signal" jobs.log
  grep -q "requeued" jobs.log
  "${submit[@]}" >log
  lacks "^Submitted" log

  make STUDY=list.tsv OUT=local CHAINS=2 >log
  [[ -s cluster/results/u0.tsv ]]
  diff -r cluster/results local/results
}

test_slurm_gives_the_results_of_a_local_make() {
  ((EUID == 0)) || { echo "this test needs root" && return 1; }
  # shellcheck disable=SC2016
  unshare --net --uts bash -Eeuo pipefail -c \
    'source "$ROOT/tests/helpers.sh"; source "$ROOT/tests/system/slurm.sh"; run_the_study'
}
