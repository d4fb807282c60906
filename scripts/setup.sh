# shellcheck shell=bash
# Shared by the other scripts. `set_up [EXTRA]` makes sure of the system libraries, .venv and the package.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv

# Qt's xcb plug-in, Mesa and a font, by their Debian names.
system_packages=(
  libgl1 libegl1 libopengl0 libglx-mesa0 libegl-mesa0 libgl1-mesa-dri
  libglib2.0-0 libdbus-1-3 libfontconfig1 fonts-dejavu-core
  libx11-xcb1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-glx0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1
  libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-shm0 libxcb-sync1 libxcb-xfixes0 libxcb-xkb1
)

say() { echo "rotascope: $*" >&2; }

install_system_packages() {
  [ "$(uname)" = Linux ] || return 0
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    say "this is not Debian, so nothing is installed for you. You need your system's versions of: $*"
    return 0
  fi
  local installed package missing=() as_root=()
  # Newer releases add "t64" to some names, and list the old name as provided.
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides} \n' | grep '^installed' | tr , ' ')
  for package in "$@"; do
    [[ $installed == *" $package "* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing these system packages: ${missing[*]}"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 || say "apt-get update failed; trying the lists that are already here"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || {
    say "could not install them. As root, run: apt-get install ${missing[*]}"
    exit 1
  }
}

set_up() {
  local extra=${1:-} python=${PYTHON:-python3}
  local stamp=$venv/ready${extra:+-$extra} wanted
  wanted=$({ echo "$root"; cat "$root/pyproject.toml" "$root/scripts/setup.sh"; } | cksum)
  [ "$(cat "$stamp" 2>/dev/null)" != "$wanted" ] || return 0

  "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || {
    say "Python 3.11 or newer is needed. Install it, or set PYTHON to its path."
    exit 1
  }
  "$python" -c 'import ensurepip' 2>/dev/null || system_packages+=(python3-venv)
  [ -z "$extra" ] || system_packages+=(xvfb xauth)
  install_system_packages "${system_packages[@]}"
  say "setting up $venv; this happens once"
  "$venv/bin/python" -m pip --version >/dev/null 2>&1 || "$python" -m venv --clear "$venv"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --editable "$root${extra:+[$extra]}" >&2
  "$venv/bin/python" -m compileall -q "$root/app" >&2
  echo "$wanted" >"$stamp"
}

# Runs a command on a screen of its own where there is Xvfb, so that no window takes the user's focus.
on_virtual_screen() {
  if command -v xvfb-run >/dev/null; then
    env -u WAYLAND_DISPLAY QT_QPA_PLATFORM=xcb xvfb-run --auto-servernum --server-args='-screen 0 2560x1440x24 -noreset' "$@"
  else
    "$@"
  fi
}
