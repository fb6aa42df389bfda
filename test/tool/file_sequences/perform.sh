#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Carries out the steps in a file with a shell and coreutils; see sequences.py.

# Whether a copy meets itself depends on the order of a listing.
is_apart() {
    [[ -e $1 && ! -e $2 && ! -L ${2%/} && -d $(dirname "$2") ]] &&
        [[ $(realpath -m "$2")/ != "$(realpath "$1")"/* ]]
}

number=0
while read -r operation name other; do
    number=$((number + 1))
    echo "$operation $name $other"
    case $operation in
    read) cat "$name" ;;
    write) echo $number >"$name" ;;
    append) echo $number | tee -a "$name" ;;
    update) sed -i "s/s/$number/" "$name" ;;
    truncate) truncate -s 4 "$name" ;;
    touch) touch "$name" ;;
    chmod) chmod -R 750 "$name" ;;
    status) stat -c '%F %a' "$name" && [[ -s $name && -f $name ]] ;;
    list) ls -AF "$name" && echo "$name"/* ;;
    walk) find "$name" | sort && tar -cf - "$name" | tar -tf - | sort ;;
    real) [[ -e $name ]] && realpath "$name" ;; # it never ends on some loops of links
    mkdir) mkdir "$name" ;;
    mkdirs) mkdir -p "$name" ;;
    remove) rm "$name" ;;
    rmdir) rmdir "$name" ;;
    clear) rm -rf "$name" ;;
    enter) cd "$name" && pwd && /bin/pwd -P ;;
    readlink) readlink "$name" ;;
    temporary) made=$(mktemp -d "$name/XXXXXX") && touch "$made/a" && rm -r "$made" ;;
    rename) mv "$name" "$other" ;;
    copy) cp "$name" "$other" ;;
    copytree) is_apart "$name" "$other" && cp -a "$name" "$other" ;;
    link) ln "$name" "$other" ;;
    symlink) ln -s "$name" "$other" ;;
    esac 2>/dev/null
    echo "status $?"
done <"$1"
