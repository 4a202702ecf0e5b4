#!/usr/bin/env bash
# Makes the pictures of the README and the docs from the sample, with the real window.
#
#     scripts/pictures.sh target/release/plumbline
#
# Needs xvfb, xdotool, imagemagick, ffmpeg, pngquant and graphviz. Clicks are by position, so look at what comes out.
set -euo pipefail
if [ -z "${IN_OWN_DISPLAY:-}" ]; then
  IN_OWN_DISPLAY=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1366x768x24" "$0" "$@"
fi
binary=$(realpath "$1")
cd "$(dirname "$0")/.."
out=docs/pictures
sample=assets/invoices.csv.gz
scratch=$(mktemp -d)
pid=
trap 'kill $pid 2>/dev/null; rm -rf "$scratch"' EXIT

open() {
  [ -z "$pid" ] || { kill "$pid"; wait "$pid" || true; }
  XDG_DATA_HOME=$(mktemp -d -p "$scratch") "$binary" "$@" &
  pid=$!
  xdotool search --sync --onlyvisible --name "sample|order-to-cash" windowsize 1366 768 windowmove 0 0 windowfocus mousemove 640 57 sleep 2
}
click() { xdotool mousemove "$1" "$2" sleep 0.4 click 1 sleep "${3:-1.2}"; }
shoot() { xdotool mousemove 800 19 sleep 1; import -window root "$out/$1.png"; }

open
shoot window
ffmpeg -loglevel error -f x11grab -draw_mouse 0 -framerate 25 -video_size 1074x730 -t 12 -i "$DISPLAY+0,38" -c:v utvideo "$scratch/film.mkv" &
film=$!
sleep 0.8
for y in 128 152 176 200; do click 21 "$y" 1.6; done
xdotool key ctrl+z sleep 0.1 key ctrl+z sleep 0.1 key ctrl+z sleep 0.1 key ctrl+z
wait "$film"
ffmpeg -loglevel error -y -i "$scratch/film.mkv" -filter_complex \
  'mpdecimate=hi=1:lo=1:frac=0,split[a][b];[a]palettegen=max_colors=96[colours];[b][colours]paletteuse=dither=none' \
  -fps_mode vfr -final_delay 150 "$out/filtering.gif"

open --metric median
click 760 597
shoot durations
open --with "Receive reminder"
xdotool key ctrl+3 sleep 1.5
click 600 200
shoot variants
open
click 760 597
click 343 750 2
shoot sweep
open
click 680 19
click 697 138
click 870 138 2
click 794 57 2
shoot compare
click 308 57 2
click 955 750 2
shoot one-map
open --with "Second approval"
click 328 57 3
shoot why

open
xdotool key ctrl+6 sleep 1
click 683 393
click 683 425 2
xdotool mousemove 1100 250 mousedown 1 sleep 0.2 mousemove 900 250 sleep 0.2 mousemove 750 250 sleep 0.4 mouseup 1
shoot conformance

open
xdotool key ctrl+5 sleep 1.5
click 240 157 2
shoot dotted-chart

cat >"$scratch/calendar.json" <<'JSON'
{"format": "plumbline-calendar/1", "zone": "UTC", "holidays": ["2024-12-25", "2025-12-25"],
 "hours": {"mon": [["08:00", "17:00"]], "tue": [["08:00", "17:00"]], "wed": [["08:00", "17:00"]],
           "thu": [["08:00", "17:00"]], "fri": [["08:00", "17:00"]]}}
JSON
echo '{"format": "plumbline-filters/1", "filters": [{"kind": "range", "key": "Amount", "min": 8000}]}' >"$scratch/large.json"
open --calendar "$scratch/calendar.json" --ends-with "Pay invoice" --metric median
click 130 57
shoot working-time
keep_view() { xdotool key ctrl+d sleep 1 type "$1"; xdotool key Tab sleep 0.5 type "$2"; xdotool key shift+Tab sleep 0.3 key Return sleep 1; }
open --calendar "$scratch/calendar.json" --ends-with "Pay invoice" --filters "$scratch/large.json" --without "Second approval"
keep_view "No second approval" "All are from the South."
click 1270 165
click 1250 229 2
keep_view "Who handles them" "Controlling never sees these invoices."
shoot roles

# A copy of the sample with the flaws of a real export: a lost id, a second spelling, repeated rows and a total.
flawed=$scratch/flawed-sample.csv
gzip -dc "$sample" | awk -F, -v OFS=, '
  NR % 4000 == 0 { $1 = "NULL" }
  NR % 300 == 0 { $2 = toupper($2) }
  { print }
  NR % 1100 == 0 { print }
  END { print "Total", NR - 1 }' >"$flawed"
open "$flawed"
click 1150 19
shoot quality

open assets/order-to-cash.json.gz
shoot objects

"$binary" map "$sample" --direction right --scale 1 -o "$out/left-to-right.png"
"$binary" map "$sample" --layout columns --scale 1 -o "$out/columns.png"
"$binary" map "$sample" --layout folded --scale 1.25 -o "$out/folded.png"
"$binary" tree "$sample" --scale 1.25 -o "$out/tree.png"
"$binary" timeline "$sample" --case-id INV-00001 --aspect 3:1 --scale 1.25 -o "$out/timeline.png"
models=assets/models
"$binary" map $models/invoices-paper.bpmn --direction right --scale 1 -o "$out/bpmn.png"
"$binary" compare $models/invoices-{paper,digital}.bpmn --links $models/invoices.rdf --scale 1 -o "$out/links.png"
python3 scripts/against_dot.py picture "$binary" "$out/against-dot.png"
pngquant --force --strip --ext .png "$out"/*.png
