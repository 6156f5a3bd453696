#!/usr/bin/env bash
# Makes three hosts on a bridge, runs a command that reaches them as if by ssh, and writes the bytes
# that each has sent to the file `sent`. Run it in new network and mount namespaces, which take all
# of this with them.
set -euo pipefail

mount -t tmpfs none /run
ip link set lo up
ip link add name bridge0 type bridge
ip address add 10.77.0.254/24 dev bridge0
ip link set bridge0 up
for n in 1 2 3; do
    host=10.77.0.$n
    ip netns add "$host"
    ip link add name "port$n" type veth peer name eth0 netns "$host"
    ip link set "port$n" master bridge0 up
    ip -n "$host" address add "$host/24" dev eth0
    ip -n "$host" link set eth0 up
    ip -n "$host" link set lo up
    echo "$host" >>hosts
done

# Open MPI tells hosts apart by name.
cat >agent <<'END'
#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname node${host##*.}; $*"
END
chmod +x agent

OMPI_MCA_plm_rsh_agent=$PWD/agent OMPI_MCA_plm_rsh_no_tree_spawn=1 OMPI_MCA_btl=self,tcp "$@"
while read -r host; do
    ip netns exec "$host" cat /sys/class/net/eth0/statistics/tx_bytes
done <hosts | paste -sd , | sed 's/.*/[&]/' >sent
