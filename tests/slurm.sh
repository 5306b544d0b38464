#!/usr/bin/env bash
# Run the small config on a real one-node SLURM on loopback, and compare it with a local run.
# It installs Debian's SLURM and writes /etc/slurm/slurm.conf, so run it as root on a spare machine.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
conf=/etc/slurm/slurm.conf
if [ -e "$conf" ]; then
    echo "$conf exists already, and this script will not replace it." >&2
    exit 1
fi
if ! command -v slurmctld >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq slurmctld slurmd slurm-client munge >/dev/null
fi
make -s -C "$root" .venv/ready

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$conf" "$work"' EXIT
mkdir "$work"/{state,spool,local,cluster}
node=$(hostname -s)
cat >"$conf" <<CONF
ClusterName=localpath
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
JobCompType=jobcomp/filetxt
JobCompLoc=$work/jobs.txt
MinJobAge=3600
NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=main Nodes=$node Default=YES
CONF

mungekey --create --keyfile "$work/munge.key"
munged --foreground --force --socket "$work/munge.socket" --key-file "$work/munge.key" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed" 2>"$work/munged.log" &
daemons+=($!)
sleep 1
for daemon in slurmctld slurmd; do
    $daemon -D >"$work/$daemon.log" 2>&1 &
    daemons+=($!)
done
for _ in $(seq 30); do
    [ "$(sinfo --noheader --format %t 2>/dev/null)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format %t)" = idle ] || { tail "$work"/*.log; exit 1; }
ss -ltnp | grep slurm || true

run() {
    cd "$work/$1" && shift
    mkdir -p data/mirror && cp "$root/examples/friends.csv" data/mirror
    sed 's|^datasets:|&\n  Friends: {url: "http://127.0.0.1:9/friends.csv"}|' "$root/tests/small.yaml" >config.yaml
    "$root/.venv/bin/localpath" reproduce "$@" >log 2>&1 || { tail -60 log; exit 1; }
}
run local
run cluster --profile workflow/profiles/slurm --cores "$(nproc)" --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2

for name in accuracy model_accuracy sweeps model_sweeps; do
    cmp "$work"/{local,cluster}/results/$name.csv
done
jobs=$(scontrol --oneliner show job)
echo "$(grep -c JobState=COMPLETED <<<"$jobs") jobs ran on SLURM."
if grep -q rule_download <<<"$jobs"; then echo "A download left the submitting host." >&2; exit 1; fi
[ "$(grep -E "rule_time_(dataset|model)" <<<"$jobs" | grep -c 'OverSubscribe=NO')" = 4 ] || { echo "The timing jobs were not exclusive." >&2; exit 1; }
[ "$(grep rule_sweep <<<"$jobs" | grep -c 'OverSubscribe=OK')" -gt 0 ] || { echo "The sweeps did not share their node." >&2; exit 1; }
echo "The accuracy files are those of a local run."
