# SPDX-License-Identifier: GPL-2.0-only

foreach(name common-numbers generator-check interval-coverage measurement-coverage mm1-queue
             queue-network scheduler-hold simple-mm1-queue simple-variates
)
  build_lib_example(NAME ${name} SOURCE_FILES ${name}.cc LIBRARIES_TO_LINK ${libstochastic})
endforeach()

build_lib_example(
  NAME variate-comparison
  SOURCE_FILES compared-laws.cc variate-comparison.cc
  LIBRARIES_TO_LINK ${libstochastic}
)

build_lib_example(
  NAME mm1-link
  SOURCE_FILES mm1-link.cc
  LIBRARIES_TO_LINK ${libstochastic} ${libpoint-to-point}
)

# Built only where ns-3 has these modules.
set(stochastic_network_modules applications internet point-to-point traffic-control)
set(stochastic_network_libraries)
foreach(module ${stochastic_network_modules})
  if(module IN_LIST ns3-all-enabled-modules)
    list(APPEND stochastic_network_libraries ${lib${module}})
    list(REMOVE_ITEM stochastic_network_modules ${module})
  endif()
endforeach()
if(NOT stochastic_network_modules)
  build_lib_example(
    NAME queue-disc-delay
    SOURCE_FILES queue-disc-delay.cc
    LIBRARIES_TO_LINK ${libstochastic} ${stochastic_network_libraries}
  )
endif()

build_lib_example(
  NAME page-replacement
  SOURCE_FILES
    page-replacement/memory-trace.cc
    page-replacement/optimal-paging.cc
    page-replacement/page-replacement.cc
    page-replacement/replacement-policy.cc
    page-replacement/synthetic-trace.cc
  LIBRARIES_TO_LINK ${libstochastic}
)

build_lib_example(
  NAME parallel-streams
  SOURCE_FILES
    parallel-streams/paper-model.cc
    parallel-streams/parallel-streams.cc
    parallel-streams/stream-experiments.cc
  LIBRARIES_TO_LINK ${libstochastic}
)

# The library is linked by hand, since ns-3 drops LIBRARIES_TO_LINK in a monolib build. A static
# build could not link a shared one.
find_library(STOCHASTIC_BENCHMARK_LIBRARY benchmark)
if(STOCHASTIC_BENCHMARK_LIBRARY AND NOT NS3_STATIC)
  build_lib_example(
    NAME stochastic-bench
    SOURCE_FILES
      ../utils/bench/draw-benchmarks.cc
      ../utils/bench/queue-benchmarks.cc
      ../utils/bench/stochastic-bench.cc
    LIBRARIES_TO_LINK ${libstochastic}
  )
  if(TARGET stochastic-bench)
    target_link_libraries(stochastic-bench ${STOCHASTIC_BENCHMARK_LIBRARY} ${stochastic_libraries})
  endif()
endif()
