#!/usr/bin/env bash
# Starts a Trino coordinator and one worker on the loopback address, and returns once both take queries.
#   start_trino.sh TRINO_HOME FOLDER [PORT]
# The coordinator listens on PORT (default 18480), and the worker on the next. Tables go in the catalog `memory`.
# FOLDER/coordinator.pid and FOLDER/worker.pid name the two processes, which the caller has to end.
set -euo pipefail
trino_home=$(realpath "$1")
mkdir -p "$2"
folder=$(realpath "$2")
port=${3:-18480}

mkdir -p "$folder/plugins" "$folder/catalogs"
ln -sfn "$trino_home/plugin/memory" "$folder/plugins/memory"
cat >"$folder/catalogs/memory.properties" <<PROPERTIES
connector.name=memory
memory.max-data-per-node=1GB
PROPERTIES

# A lost worker fails its queries after seconds, and not after the default of a minute or more.
start_node() {
  local name=$1 own_port=$2 role=$3
  cat >"$folder/$name.properties" <<PROPERTIES
$role
node.id=$name
node.environment=plumbline
node.bind-ip=127.0.0.1
node.internal-address=127.0.0.1
node.external-address=127.0.0.1
http-server.http.port=$own_port
http-server.log.enabled=false
discovery.uri=http://127.0.0.1:$port
plugin.dir=$folder/plugins
catalog.config-dir=$folder/catalogs
query.max-memory-per-node=3GB
query.remote-task.max-error-duration=15s
PROPERTIES
  (
    cd "$folder"
    exec java -Xmx5G -XX:+UseG1GC -XX:ReservedCodeCacheSize=512M -Dfile.encoding=UTF-8 -Dconfig="$name.properties" \
      -cp "$trino_home/lib/*" io.trino.server.TrinoServer </dev/null >"$name.log" 2>&1
  ) &
  echo $! >"$folder/$name.pid"
}
start_node coordinator "$port" $'coordinator=true\nnode-scheduler.include-coordinator=true'
start_node worker $((port + 1)) coordinator=false

count_nodes="SELECT count(*) FROM system.runtime.nodes WHERE state = 'active'"
for _ in $(seq 150); do
  sleep 2
  if [ "$(python3 -B "$(dirname "$0")/trino_client.py" "$port" "$count_nodes" 2>/dev/null)" = "[2]" ]; then
    exit 0
  fi
done
echo "Trino has not started; see the logs in $folder" >&2
exit 1
