# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Messages and system packages, for utils/with-ns3 and the scripts in .ci.

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
    say "$@"
    exit 2
}

have() {
    command -v "$1" >/dev/null
}

have_apt() {
    have apt-get && have dpkg-query
}

# Sets `missing` to those of the named packages that are not installed.
find_missing() {
    local package
    missing=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
}

# Installs the packages in `missing`; fails where that is not in our power.
install_missing() {
    local as_root=()
    if (($(id -u) != 0)); then
        have sudo && sudo -n true 2>/dev/null || return 1
        as_root=(sudo -n)
    fi
    say "installing ${missing[*]}"
    # One unreachable third-party source must not stop the install.
    "${as_root[@]}" apt-get -qq update >&2 </dev/null || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 \
        install --no-install-recommends "${missing[@]}" >/dev/null </dev/null
}

# Without apt, the step that lacks something says what it is.
need_packages() {
    have_apt || return 0
    find_missing "$@"
    ((${#missing[@]} == 0)) || install_missing ||
        die "packages are missing; install them with: sudo apt-get install ${missing[*]}"
}

want_packages() {
    have_apt || return 0
    find_missing "$@"
    ((${#missing[@]} == 0)) || install_missing ||
        say "going on without optional packages; to add them: sudo apt-get install ${missing[*]}"
}

# Sets `python` to an interpreter that has the named modules. The first on PATH often
# belongs to pyenv or conda, and does not see the distribution's packages.
find_python() {
    local IFS=,
    for python in /usr/bin/python3 python3; do
        "$python" -c "import $*" 2>/dev/null && return
    done
    die "no python3 has the modules $*; install them"
}
