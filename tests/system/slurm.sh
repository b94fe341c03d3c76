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
MaxArraySize=6
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePass=$PWD/munge.socket
AccountingStorageEnforce=limits
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=other Nodes=localhost State=UP Hidden=YES
END
  cat >slurmdbd.conf <<END
AuthType=auth/munge
AuthInfo=socket=$PWD/munge.socket
CommunicationParameters=NoInAddrAny
DbdHost=localhost
SlurmUser=root
PidFile=$PWD/slurmdbd.pid
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StorageUser=root
END
  chmod 600 slurmdbd.conf
}

# MaxSubmitJobs needs Slurm's database.
start_accounting() {
  local options=(--no-defaults --user=root --datadir="$PWD/database")
  mariadb-install-db "${options[@]}" --auth-root-authentication-method=normal --skip-test-db >database.log
  mariadbd "${options[@]}" --bind-address=127.0.0.1 --socket="$PWD/database.socket" >>database.log 2>&1 &
  eventually test -S database.socket
  slurmdbd -D >slurmdbd.log 2>&1 &
  eventually sacctmgr --immediate add cluster test
}

node_is_idle() { [[ $(sinfo -ah -o %t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue -ah) ]]; }
long_run_has_data() { [[ -n $(find cluster/raw -path '*seed3/chain0.part' -size +100k) ]]; }

start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # glibc resolves no name while 127.0.0.1 is the only address
  write_configuration
  export SLURM_CONF=$PWD/slurm.conf
  mkdir state spool
  trap 'timeout 5 scancel --user=root; kill $(jobs -p); wait' EXIT
  mungekey --create --keyfile munge.key
  munged --foreground --force --key-file "$PWD/munge.key" --socket "$PWD/munge.socket" \
    --pid-file "$PWD/munge.pid" --seed-file "$PWD/munge.seed" >munged.log 2>&1 &
  eventually test -S munge.socket
  start_accounting
  slurmctld -D >slurmctld.log 2>&1 &
  slurmd -D -N localhost >slurmd.log 2>&1 &
  eventually node_is_idle
  [[ $(ip -o link | grep -vc 'state DOWN') == 1 ]]
}

queue() { squeue -ahr -o %i; }
has_ended() { lacks "^$1\$" <(queue) >/dev/null; }
limit_is_known() { scontrol show assoc_mgr users=root flags=assoc | grep -q 'MaxSubmitJobs=5'; }

run_the_study() {
  local site="--partition=other --comment='my own' --mem-per-cpu=500" array
  local submit=(make slurm STUDY=list.tsv OUT=cluster CHAINS=4 SLURM_OPTIONS="$site")
  start_slurm
  sacctmgr --immediate modify user root set MaxSubmitJobs=5
  eventually limit_is_known
  copy_project
  printf '%s\n' "role size beta field slices sweeps seed" "moments 8 - 0.04 0 2e4 1" \
    "moments 12 - 0.02 0 2e4 2" "moments 16 - 0.01 0 15e4 3" >list.tsv

  # 12 and 6 tasks are above MaxArraySize, and 3 leave room for one more job under MaxSubmitJobs.
  "${submit[@]}" | tee log
  grep -q "^Submitted 12 chains in 3 tasks" log
  array=$(queue | sed -n 's/_3$//p')
  [[ $(queue | wc -l) == 4 ]]
  "${submit[@]}" >log
  lacks "^Submitted" log

  # What Slurm sends before the time limit; and a task that fails, whose chains go in again.
  eventually long_run_has_data
  scancel --batch --signal=USR1 "${array}_1"
  scancel "${array}_3"
  eventually has_ended "${array}_3"
  "${submit[@]}" | tee log
  grep -qE "^Submitted 4 chains in [12] tasks" log
  # Another fails, and nobody notices: the analysis makes up for it.
  scancel "$(queue | grep _ | grep -v "^${array}_" | tail -n 1)"
  PATIENCE=400 eventually queue_is_empty
  cat cluster/raw/slurm/*.log >jobs.log
  grep -q "stopped by a signal" jobs.log
  grep -q "requeued" jobs.log
  "${submit[@]}" >log
  grep -q "up to date" log

  make STUDY=list.tsv OUT=local CHAINS=4 >log
  [[ -s cluster/results/u0.tsv ]]
  diff -r cluster/results local/results
}

# The nodes must find a cell of the user's own, whatever its name.
run_other_lattices() {
  printf '%s\n' "from to dx coupling" "0 1 0 1" "1 0 1 0.5" >"my cell.tsv"
  printf '%s\n' "role,lattice,spin,delta,size,beta,sweeps" "observables,my cell.tsv,1,1,8,2,2000" \
    "observables,honeycomb,1/2,0,4,2,2000" >lattices.csv
  make slurm STUDY=lattices.csv OUT=lattices-cluster SLURM_OPTIONS=--partition=other | tee log
  grep -q "^Submitted 2 chains" log
  PATIENCE=200 eventually queue_is_empty
  lacks simulate lattices-cluster/raw/slurm/analysis-*.log
  make STUDY=lattices.csv OUT=lattices-local >log
  [[ $(rows lattices-cluster/results/observables.tsv | wc -l) == 2 ]]
  diff -r lattices-cluster/results lattices-local/results
}

test_slurm_gives_the_results_of_a_local_make() {
  ((EUID == 0)) || fail "this test needs root"
  # shellcheck disable=SC2016
  unshare --net --uts bash -Eeuo pipefail -c \
    'source "$ROOT/tests/helpers.sh"; source "$ROOT/tests/system/slurm.sh"; run_the_study; run_other_lattices'
}
