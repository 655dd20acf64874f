#!/usr/bin/env bash
# Shows that the Linux archive needs nothing but the C library and a desktop's fonts and keymaps.
# In a minimal Debian root with no Python and no network, an ordinary user opens an election in
# a real window from a read-only folder, analyses it and exports a PDF.
#
#   sudo packaging/minimal-root.sh ELECTION [SEATS]     after `python make.py bundle`
#
# SEATS is for a file that does not give them. The PDF and a screenshot are left in build/.
# It needs: apt-get install debootstrap imagemagick openbox poppler-utils xdotool xvfb
set -euo pipefail
election=$(realpath "${1:?Usage: packaging/minimal-root.sh ELECTION [SEATS]}")
seats=${2:-}
cd "$(dirname "$0")/.."
root=$PWD/build/minimal-root
programs="/opt/Hôtel de ville"
desk=/home/official

fail() {
  echo "Failed: $*" >&2
  exit 1
}

wait_until() {
  for _ in $(seq 480); do
    if "$@" >/dev/null 2>&1; then return; fi
    sleep 0.25
  done
  import -window root build/minimal-root.png
  fail "waited in vain for: $*"
}

shown() { xdotool search --onlyvisible --name "$1"; }
not() { ! "$@"; }

focus() {
  wait_until shown "$1"
  xdotool windowactivate --sync "$(shown "$1" | tail -n 1)"
}

make_root() {
  if [ ! -e "$root/etc/debian_version" ] || [ -e "$root/debootstrap" ]; then
    # The same release as the build machine's, since the bundle needs a C library as new.
    suite=${SUITE:-$(. /etc/os-release && echo "$VERSION_CODENAME")}
    mkdir -p "$root"
    debootstrap --variant=minbase --include=fontconfig-config,fonts-dejavu-core,xkb-data \
      "$suite" "$root" >/dev/null
  fi
  helpers=$(find "$root/usr" -name 'python3*' -executable -type f -o -name 'libpython*' \
    -o -name 'libxcb*' -o -name 'libGL*' -o -name 'libQt*')
  [ -z "$helpers" ] || fail "the root is not minimal: $helpers"
  rm -rf "${root:?}$programs" "${root:?}$desk"
  mkdir -p "$root$programs" "$root$desk" "$root/tmp/.X11-unix"
  tar -xzf dist/MinQuota-*-linux-*.tar.gz -C "$root$programs"
  chmod -R a-w "$root$programs"
  cp "$election" "$root$desk/"
  chown -R 65534:65534 "$root$desk"
}

start_screen() {
  exec {number}< <(exec Xvfb -displayfd 1 -screen 0 1400x900x24 -nolisten tcp 2>/dev/null)
  trap "kill $!" EXIT
  read -r -u "$number" screen
  export DISPLAY=:$screen
  openbox >/dev/null 2>&1 &
}

# Its mounts end with it, and of this machine it sees only the screen.
start_window() {
  socket=/tmp/.X11-unix/X$screen
  touch "$root$socket"
  unshare --net --mount --pid --fork --kill-child --mount-proc="$root/proc" sh -ec '
    mount --bind "$2" "$1$2"
    mount -t tmpfs shm "$1/dev/shm"
    root=$1 && shift 2
    exec chroot --userspec=65534:65534 --groups=65534 "$root" "$@"
  ' sh "$root" "$socket" env -i DISPLAY="$DISPLAY" HOME=$desk MINQUOTA_HOME=$desk LANG=C.UTF-8 \
    "$programs/MinQuota/minquota-gui" "$desk/$(basename "$election")" &
}

make_root
start_screen
start_window

focus '. MinQuota$'
[ -z "$seats" ] || xdotool type "$seats"
xdotool key F5
wait_until shown analysing
wait_until not shown analysing
sleep 1
import -window root build/minimal-root.png

xdotool key ctrl+e
focus '^Export report$'
xdotool key alt+e
wait_until eval '[ "$(shown "^Export report$" | wc -l)" = 2 ]'
sleep 1
xdotool key ctrl+a type "$desk/report.pdf"
xdotool key Return
wait_until test -s "$root$desk/report.pdf"

[ ! -e "$root$desk/minquota.log" ] || fail "$(cat "$root$desk/minquota.log")"
cp "$root$desk/report.pdf" build/minimal-root.pdf
pdftotext -l 1 build/minimal-root.pdf - | grep -i 'proven' >/dev/null || fail "the PDF has no result"
echo "Passed. See build/minimal-root.png and build/minimal-root.pdf."
