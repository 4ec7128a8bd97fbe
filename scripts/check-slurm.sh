#!/usr/bin/env bash
# Runs a study on a one-node Slurm of its own, on loopback, and compares the result with a plain run.
# It needs root and Debian's slurm-wlm, so it is no part of the usual tests.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/scripts/need.sh"
need Slurm 'command -v slurmctld && command -v munged' 'slurm-wlm munge' ''
dotnet build "$root/src/Fsc.Cli" -c Release -v quiet --nologo >/dev/null
fsc() { dotnet "$root/src/Fsc.Cli/bin/Release/net10.0/fsc-gpu.dll" "$@"; }

work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -rf "$work"' EXIT
cd "$work"
node=$(hostname -s)
cat >slurm.conf <<CONF
ClusterName=check
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=$node Default=YES
CONF
export SLURM_CONF=$work/slurm.conf
mungekey --keyfile munge.key
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" 2>munge.log &
timeout 10 sh -c 'until [ -S munge.socket ]; do sleep 0.2; done' || { cat munge.log; exit 1; }
slurmctld -D 2>slurmctld.log &
slurmd -D 2>slurmd.log &

study=("pattern:scene,size=320x180,frames=3" "pattern:ramp,size=320x180" --method "rgb,stencil,optimal-3")
fsc study "${study[@]}" -o "it's plain"
fsc study "${study[@]}" -o "it's shared" --slurm --jobs 3
timeout 120 sh "it's shared/slurm/submit.sh"
timeout 120 sh -c 'while squeue -h | grep -q .; do sleep 1; done' || { tail ./*.log; exit 1; }
grep 'Computed 0 cells and reused 6' "it's shared/slurm/merge.log"

# The last column names the device and its threads, which a job may have fewer of.
diff <(cut -d, -f1-13 "it's plain/results.csv") <(cut -d, -f1-13 "it's shared/results.csv")
echo "The study gives the same figures on Slurm."
