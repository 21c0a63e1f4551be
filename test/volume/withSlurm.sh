#!/bin/sh
# Usage: unshare --net sh withSlurm.sh FOLDER COMMAND...
# Starts a one-node Slurm with its state in FOLDER, runs the command against it, and stops it.
# The private network namespace keeps its ports off the machine.
set -eu
folder=$1
shift
host=$(hostname -s)
ip link set lo up
# Without an address besides 127.0.0.1, name look-up fails.
ip addr add 127.9.9.9/32 dev lo

mkdir "$folder/state" "$folder/spool"
head -c 128 /dev/urandom >"$folder/munge.key"
chmod 600 "$folder/munge.key"
export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
AuthInfo=socket=$folder/munge.socket
SlurmUser=root
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=UP
END

daemons=
trap 'kill $daemons; wait' EXIT
trap 'exit 1' TERM INT
start() {
  "$@" >"$folder/$1.out" 2>&1 &
  daemons="$! $daemons"
}
await() {
  for _ in $(seq 300); do
    if eval "$1"; then return; fi
    sleep 0.2
  done
  echo "Slurm did not start: $1" >&2
  tail "$folder"/*.out >&2
  exit 1
}

start munged --foreground --force --key-file "$folder/munge.key" --socket "$folder/munge.socket" \
  --pid-file "$folder/munged.pid" --log-file "$folder/munged.log" --seed-file "$folder/munged.seed"
await 'test -S "$folder/munge.socket"'
start slurmctld -D
start slurmd -D
await 'sinfo --noheader --format=%t 2>/dev/null | grep -qx idle'
"$@"
