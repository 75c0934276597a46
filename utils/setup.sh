# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Sourced by utils/run, utils/test and the checks in .ci. Writes only to standard error.

root=$(realpath "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/..")

# ns-3's CMake package needs ns3 and the four libraries after it, but does not declare them.
build_packages=(g++ cmake ninja-build libns3-dev ns3 libxml2-dev libpython3.11-dev libgsl-dev
    libsqlite3-dev libboost-graph-dev libeigen3-dev nlohmann-json3-dev libcli11-dev
    liblpsolve55-dev libutf8proc-dev)
# shellcheck disable=SC2034 # for the scripts that source this one
test_packages=(libgtest-dev libbenchmark-dev libcdd-dev libgmp-dev python3 chromium graphviz parallel)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        return # Not Debian; CMake names whatever is missing.
    fi
    local installed package missing=() elevate=()
    installed=$(dpkg-query -W -f '${db:Status-Abbrev}${Package}\n' "$@" 2>/dev/null || true)
    for package in "$@"; do
        if [[ $'\n'$installed$'\n' != *$'\n'?"i $package"$'\n'* ]]; then
            missing+=("$package")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    echo "Installing missing packages: ${missing[*]}" >&2
    if ((EUID != 0)); then
        elevate=(sudo)
    fi
    (
        # Stages of the checks run side by side, and apt allows one caller.
        flock 8
        "${elevate[@]}" apt-get update -qq >&2
        "${elevate[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >&2
    ) 8<"$root/utils/setup.sh"
}

# Shows a command's output only if it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1 </dev/null); then
        echo "$output" >&2
        return 1
    fi
}

# Builds, with a line for each step as it ends. The rest of the output is shown only on failure.
with_progress() {
    local line output=() status=0 step='^\[([0-9]+/[0-9]+)\] (Building|Linking) .*[ /]([^ /]+)$'
    while IFS= read -r line; do
        if [[ $line =~ ^exit\ status\ ([0-9]+)$ ]]; then
            status=${BASH_REMATCH[1]}
        elif [[ $line =~ $step ]]; then
            echo "  [${BASH_REMATCH[1]}] ${BASH_REMATCH[3]%.cc.o}, after ${SECONDS} s" >&2
        else
            output+=("$line")
        fi
    done < <(NINJA_STATUS='[%f/%t] ' "$@" 2>&1 </dev/null || echo "exit status $?")
    if ((status != 0)); then
        printf '%s\n' "${output[@]}" >&2
    fi
    return "$status"
}

# set_up DIRECTORY TARGET [CMAKE_OPTION...]
set_up() {
    local directory=$1 target=$2
    shift 2
    mkdir -p "$directory"
    (
        # Several shards of a sweep may start at once.
        flock 9
        install_missing "${build_packages[@]}"
        if [[ ! -f $directory/build.ninja && ! -f $directory/Makefile ]]; then
            echo "Building delay-sched; the first time takes two or three minutes on two cores" >&2
            quietly cmake -S "$root" -B "$directory" -G Ninja -DDELAY_SCHED_TESTS=OFF "$@"
        elif (($# > 0)); then
            quietly cmake -S "$root" -B "$directory" "$@"
        fi
        with_progress cmake --build "$directory" --target "$target" --parallel "$(nproc)"
    ) 9>"$directory/.lock"
}
