# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # `module` is set by the script that sources this
#
# Finds or unpacks an ns-3 tree, links the module into it, and builds it.

cache_root=${XDG_CACHE_HOME:-$HOME/.cache}/ns3-stochastic

# Shows the "[12/238]" of ninja and waf, or make's "[ 5%]", once a step has taken two seconds.
show_progress() {
    local line due=$((SECONDS + 2)) steps='^\[ *([0-9]+(/[0-9]+|%))\]' open=
    while IFS= read -r line; do
        if ((SECONDS < due)) || ! [[ $line =~ $steps ]]; then
            continue
        elif [[ -t 2 ]]; then
            printf '\r%s: building, %s' "${0##*/}" "${BASH_REMATCH[1]}" >&2
            open=yes
        else
            say "building, ${BASH_REMATCH[1]}"
            due=$((SECONDS + 10))
        fi
    done
    [[ -z $open ]] || printf '\r\033[K' >&2
}

# Runs a command with its output in the log, and shows the end of that if it fails.
logged() {
    "$@" 2>&1 </dev/null | tee "$log" | show_progress && return
    tail -n 40 "$log" >&2
    die "this failed: $*; the whole output is in $log"
}

# Unpacks the ns3 source package. The tree appears by one rename, so it is whole or absent.
unpack_source() {
    local work=$cache/download apt
    have_apt || die "there is no apt to fetch ns-3 with; unpack ns-3 (3.35 to 3.48)" \
        "yourself and set NS3_DIR to its directory"
    need_packages dpkg-dev bzip2 xz-utils
    say "unpacking the ns3 source package into $tree"
    rm -rf "$work"
    mkdir -p "$work/lists/partial" "$work/cache"
    list_sources >"$work/sources.list"
    apt=(apt-get -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache")
    if [[ ! -s $work/sources.list ]]; then
        # Lists of our own, since only root may fetch the system's.
        "${apt[@]}" -qq update >&2 </dev/null || true
        list_sources "${apt[@]:1}" >"$work/sources.list"
    fi
    [[ -s $work/sources.list ]] || die "apt knows no source of this distribution;" \
        "run 'sudo apt-get update', or set NS3_DIR to an ns-3 tree"
    apt+=(-o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-)
    logged "${apt[@]}" update
    logged env -C "$work" "${apt[@]}" source ns3
    mv -T "$work"/ns3-*/ns-3.* "$tree"
    rm -rf "$work"
}

list_sources() {
    # shellcheck disable=SC2016 # these are apt's placeholders
    apt-get "$@" indextargets --format '$(ORIGIN)|deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' |
        sed -nE 's/^(Debian|Ubuntu)\|//p' | sort -u
}

# Sets `tree`, with the module in its contrib/, and holds the lock on it.
open_tree() {
    local link
    if [[ -n ${NS3_DIR:-} ]]; then
        [[ -f $NS3_DIR/VERSION && -d $NS3_DIR/src/core ]] ||
            die "NS3_DIR=$NS3_DIR is not an ns-3 tree; it must hold VERSION and src/core"
        tree=$(readlink -f "$NS3_DIR")
    fi
    cache=$cache_root/$(printf '%s' "${NS3_DIR:+$tree}" "$module" | sha256sum | cut -c1-16)
    [[ -n ${NS3_DIR:-} ]] || tree=$cache/ns-3
    log=$cache/last.log
    mkdir -p "$cache"
    exec 9>"$cache/lock"
    if ! flock -n 9; then
        say "waiting for another call that uses this tree"
        flock 9
    fi
    [[ -d $tree ]] || unpack_source
    link=$tree/contrib/stochastic
    [[ -e $link ]] || ln -sfn "$module" "$link"
    [[ $(readlink -f "$link") == "$module" ]] ||
        die "$link is another copy of the module; use its utils/with-ns3, or remove it"
}

unlock_tree() {
    exec 9>&-
}

need_build_tools() {
    local tool
    need_packages g++ cmake ninja-build python3 libboost-dev
    want_packages ccache libgsl-dev libbenchmark-dev gnuplot-nox
    for tool in c++ cmake ninja python3; do
        have "$tool" || die "$tool is missing; install a C++17 compiler, cmake, ninja," \
            "python3 and the Boost headers"
    done
}

# ns-3's front end sets CLICOLOR, from which CMake makes a compiler flag. If CMake ran again with
# another value, as it does by itself when a source list changes, all of ns-3 would be built anew.
keep_colour_flag() {
    if grep -qsE -e '-f(diagnostics-color=always|color-diagnostics)' \
        "$tree"/cmake-cache/{build.ninja,src/core/CMakeFiles/*/flags.make}; then
        export CLICOLOR=1
    else
        unset CLICOLOR
    fi
}

# A tree that its owner has configured keeps its configuration. Ours is configured until
# that has once run to its end, and again when an optional library comes or goes.
configure_tree() {
    local wanted stamp=$cache/configured
    local options=(--enable-tests --enable-examples)
    local modules=stochastic,point-to-point,stats,config-store
    need_build_tools
    keep_colour_flag
    wanted=$(ls -d /usr/include/{gsl,benchmark} 2>/dev/null || true)
    if [[ -f $stamp ]]; then
        [[ $(<"$stamp") != "with: $wanted" || ! -d $tree/build ]] || return 0
    elif [[ -f $tree/cmake-cache/CMakeCache.txt || -d $tree/build/c4che ]]; then
        [[ -f $tree/waf ]] || logged cmake "$tree/cmake-cache"
        return 0
    fi
    say "configuring ns-$(<"$tree/VERSION"); the first build takes some minutes"
    echo unfinished >"$stamp"
    if [[ -f $tree/waf ]]; then
        options+=(--disable-python --disable-werror) # ns-3.35's own code warns under GCC 12
    else
        modules=${modules//,/;}
        options+=(-G Ninja)
        if grep -q -e --filter-module-examples-and-tests "$tree/ns3"; then
            options+=(--filter-module-examples-and-tests=stochastic)
        else
            options+=(--disable-werror --disable-python) # ns-3.36, which warns as 3.35 does
        fi
    fi
    options+=(-d release "--enable-modules=$modules")
    logged env -C "$tree" python3 "$(front_end)" configure "${options[@]}"
    echo "with: $wanted" >"$stamp"
}

front_end() {
    if [[ -f $tree/waf ]]; then echo waf; else echo ns3; fi
}

# Builds the named CMake targets, or everything.
build() {
    if [[ -f $tree/waf ]]; then
        logged env -C "$tree" python3 waf build
    else
        # ns-3.37's own front end leaves one core idle.
        logged cmake --build "$tree/cmake-cache" -j "$(nproc)" ${1:+--target} "$@"
    fi
}

build_all() {
    configure_tree
    build
}

# Builds one of the module's programs and sets `program` to its binary.
build_program() {
    local known
    known=$(find "$module/examples" "$module/utils/bench" -name '*.cc' \
        -exec grep -l '^main(' {} + | sed 's|.*/||; s|\.cc$||' | sort)
    grep -qxF -- "$1" <<<"$known" || die "there is no program '$1'; there are: ${known//$'\n'/ }"
    configure_tree
    build "$1"
    program=$(find "$tree/build/contrib/stochastic" -type f -executable \
        -regex ".*/ns[^/-]*\(-dev\)?-$1\(-[a-z]+\)?" -printf '%T@ %p\n' | sort -n |
        sed -n '$s/^[^ ]* //p')
    [[ -n $program ]] || die "$1 was not built; configure $tree with --enable-examples"
    [[ ! -f $tree/waf ]] ||
        export LD_LIBRARY_PATH=$tree/build/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}
