# shellcheck shell=bash
# The build steps that scripts/run and scripts/test share. Expects $ROOT.

# shellcheck source=scripts/lib/install.sh
source "$ROOT/scripts/lib/install.sh"

# Ninja's default of two jobs more than there are cores only adds memory pressure to unity builds.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# build_preset PRESET [cmake --build options]
build_preset() (
  local preset=$1 folder=$1 cmake=(cmake)
  shift
  case $preset in
    release) folder=native ;;
    wasm) cmake=(emcmake cmake) ;;
  esac
  cd "$ROOT" || exit
  # Once configured, Ninja reruns CMake by itself, except after a change to the presets.
  if [[ ! build/$folder/build.ninja -nt CMakePresets.json ]]; then
    "${cmake[@]}" --preset "$preset" --log-level=WARNING || exit
  fi
  cmake --build --preset "$preset" "$@"
)

build_program() {
  build_preset release --target fieldlens_cli
}

npm_run() {
  (cd "$ROOT/web" && npm run --silent "$@")
}

build_site() {
  build_preset wasm
  npm_run build -- --logLevel warn
}
