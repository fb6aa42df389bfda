#!/bin/sh
# A stand-in for a simulation: its results follow from base.txt, --load and RngRun.
run=${NS_GLOBAL_VALUE#RngRun=}
run=${run%%;*}
load=${1#--load=}
read -r base <base.txt
[ "$run$load" != 43 ] || exit 3
echo "Delay: $((base * ${load:-1} + run * run % 7)) ms"
printf 'node,rx\n0,%d\n1,%d\n' $((100 + run)) $((200 - run * ${load:-1})) >nodes.csv
