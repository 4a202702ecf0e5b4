#!/usr/bin/env bash
# Prints the milliseconds that the window's thread spends on a frame while it pans, animates and replays a log at full
# detail (one of more than 15 activities, for the clicks to fit), and the processor time that an idle window uses. Needs Linux, xvfb and xdotool.
#
#     scripts/frame_times.sh target/release/plumbline LOG [idle|panning|animating|replaying|brushing ...]
set -euo pipefail
if [ -z "${IN_OWN_DISPLAY:-}" ]; then
  IN_OWN_DISPLAY=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24" "$0" "$@"
fi
scratch=$(mktemp -d)
pid=
trap 'kill $pid 2>/dev/null || true; rm -rf "$scratch"' EXIT

ticks() { awk '{print $14 + $15}' "/proc/$pid/stat"; }
idle() {
  local before
  before=$(ticks)
  sleep 10
  echo "$(($(ticks) - before)) clock ticks in 10 s" >&2
}
panning() {
  xdotool mousemove 340 300 mousedown 1
  for step in $(seq 400); do xdotool mousemove $((340 + step % 40)) $((300 + step % 60)) sleep 0.016; done
  xdotool mouseup 1
}
# Drops a frequent activity, and puts it back.
animating() { xdotool mousemove 266 326 sleep 0.3 click --repeat 12 --delay 900 1 sleep 1; }
replaying() { xdotool mousemove 404 702 sleep 0.3 click 1 sleep 10; }
# Drags over the dotted chart, and gives the drag up so that no filter is made.
brushing() {
  xdotool key ctrl+5 sleep 2 mousemove 240 157 sleep 0.3 click 1 sleep 2
  xdotool mousemove 340 300 mousedown 1
  for step in $(seq 600); do xdotool mousemove $((400 + step)) $((320 + step / 2)) sleep 0.016; done
  xdotool key Escape sleep 0.3 mouseup 1
}

actions=("${@:3}")
[ $# -gt 2 ] || actions=(idle panning animating replaying)
for action in "${actions[@]}"; do
  printf '%s: ' "$action" >&2
  XDG_DATA_HOME=$scratch "$1" "$2" --activities 100 --paths 100 --timings &
  pid=$!
  xdotool search --sync --onlyvisible --name Plumbline windowsize 1280 720 windowmove 0 0 windowfocus sleep 2
  # Close enough for the text to be painted.
  xdotool mousemove 700 57 key f key plus key plus key plus sleep 2
  "$action"
  xdotool key ctrl+q
  wait "$pid"
done
