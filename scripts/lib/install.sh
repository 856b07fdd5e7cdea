# shellcheck shell=bash
# Installs what is missing, from apt and npm only. Expects $ROOT.

# shellcheck source=scripts/lib/packages.sh
source "$ROOT/scripts/lib/packages.sh"

say() {
  printf 'fieldlens: %s\n' "$*" >&2
}

die() {
  say "$@"
  exit 2
}

has_command() {
  command -v "$1" >/dev/null
}

is_installed() {
  if [[ $1 == *:* ]]; then
    has_command "${1#*:}"
  elif has_command apt-get; then
    [[ $(dpkg-query --show --showformat='${Status}' "$1" 2>/dev/null) == *"ok installed"* ]]
  else
    true # No way to ask here; CMake names a library that it cannot find.
  fi
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq "$@")
  if ((EUID != 0)); then
    has_command sudo || die "sudo is missing. As root, run: apt-get $*"
    command=(sudo "${command[@]}")
  fi
  "${command[@]}" >&2
}

# Takes entries of the lists in packages.sh.
install_packages() {
  local entry missing=()
  for entry in "$@"; do
    is_installed "$entry" || missing+=("${entry%:*}")
  done
  ((${#missing[@]} > 0)) || return 0

  has_command apt-get ||
    die "missing: ${missing[*]}. Install your system's equivalents of these Debian packages," \
      "then run this again: ${*%:*}"
  say "installing ${missing[*]}"
  apt_get update || say "apt-get update failed; trying the package lists already here"
  apt_get install --yes --no-install-recommends "${missing[@]}"
}

# The range under "engines" in web/package.json.
node_is_recent() {
  local major minor
  IFS=. read -r major minor _ < <(node --print process.versions.node)
  ((major == 20 && minor >= 19 || major == 22 && minor >= 13 || major >= 24))
}

# Debian 12 and Ubuntu 24.04 ship a Node that is too old for Vite. The npm package `node` holds a
# binary, which is kept inside the checkout and leaves the system's own alone.
use_recent_node() {
  node_is_recent && return
  local prefix=$ROOT/.cache/node
  if [[ ! -x $prefix/node_modules/.bin/node ]]; then
    say "Node $(node --version) is too old; installing Node 22 under .cache/"
    mkdir -p "$prefix"
    npm install --prefix "$prefix" --no-audit --no-fund --loglevel=error node@22 npm@11 >&2
  fi
  export PATH=$prefix/node_modules/.bin:$PATH
  node_is_recent || die "could not install Node 22. Install it yourself, then run this again."
}

install_web_tools() {
  install_packages "${NATIVE_PACKAGES[@]}" "${WEB_PACKAGES[@]}"
  use_recent_node
  # npm writes its hidden lock file last, so that file dates a complete install.
  if [[ ! $ROOT/web/node_modules/.package-lock.json -nt $ROOT/web/package-lock.json ]]; then
    say "installing npm packages"
    (cd "$ROOT/web" && npm ci --no-audit --no-fund --loglevel=error >&2)
  fi
}
