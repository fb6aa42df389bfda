# SPDX-License-Identifier: GPL-2.0-only
#
# wscript lists the same files for waf; utils/check-source-lists.py compares the two.

find_path(STOCHASTIC_BOOST_DIR boost/multiprecision/cpp_int.hpp HINTS ${Boost_INCLUDE_DIRS})
if(NOT STOCHASTIC_BOOST_DIR)
  message(
    FATAL_ERROR
      "contrib/stochastic needs the Boost headers. Install libboost-dev (Debian, Ubuntu), "
      "boost-devel (Fedora) or boost (Homebrew), and configure again."
  )
endif()
include_directories(SYSTEM ${STOCHASTIC_BOOST_DIR})

# VERSION is only quoted in reports: between releases it says "3-dev". What the module needs to
# know of ns-3 is read from its headers, as in wscript.
file(STRINGS "${PROJECT_SOURCE_DIR}/VERSION" stochastic_ns3_version LIMIT_COUNT 1)
string(STRIP "${stochastic_ns3_version}" stochastic_ns3_version)
add_compile_definitions(STOCHASTIC_NS3_VERSION="${stochastic_ns3_version}")

function(stochastic_detect feature header)
  set(path "${PROJECT_SOURCE_DIR}/src/core/model/${header}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
  file(READ "${path}" text)
  foreach(declaration ${ARGN})
    if(NOT text MATCHES "${declaration}")
      return()
    endif()
  endforeach()
  add_compile_definitions(${feature})
endfunction()

stochastic_detect(STOCHASTIC_HAVE_STREAM_RESET rng-seed-manager.h "void ResetNextStreamIndex")
stochastic_detect(
  STOCHASTIC_HAVE_STREAM_MEMBERS random-variable-stream.h "RngStream[ *]+m_rng"
  "bool m_isAntithetic"
)

# Calls within the module become direct. An indirect one costs about as much as a draw.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  add_compile_options(-fno-plt)
  add_link_options(-Wl,-Bsymbolic-functions)
endif()

# ns-3 writes a stub for each public header once. Drop those whose header has moved since.
file(GLOB_RECURSE stochastic_headers model/*.h helper/*.h)
foreach(header ${stochastic_headers})
  get_filename_component(name ${header} NAME)
  set(stub ${CMAKE_HEADER_OUTPUT_DIRECTORY}/${name})
  if(EXISTS ${stub})
    file(STRINGS ${stub} line LIMIT_COUNT 1)
    string(REGEX MATCH "^#include \"(/.*)\"" is_stub "${line}")
    if(is_stub AND NOT EXISTS "${CMAKE_MATCH_1}")
      file(REMOVE ${stub})
    endif()
  elseif(IS_SYMLINK ${stub})
    file(REMOVE ${stub})
  endif()
endforeach()

set(stochastic_libraries ${CMAKE_DL_LIBS})
if(GSL_FOUND)
  list(APPEND stochastic_libraries ${GSL_LIBRARIES})
endif()

build_lib(
  LIBNAME stochastic
  SOURCE_FILES
    helper/inherited-variables.cc
    helper/io/column-picker.cc
    helper/io/stochastic-figure.cc
    helper/io/stochastic-json.cc
    helper/io/stochastic-number-file.cc
    helper/io/stochastic-program.cc
    helper/io/stochastic-progress.cc
    helper/io/stochastic-table.cc
    helper/measurement-report.cc
    helper/mm1-queue-helper.cc
    helper/process-pool.cc
    helper/queue-network-helper.cc
    helper/replication-message.cc
    helper/stochastic-measurement-helper.cc
    helper/stochastic-measurement.cc
    helper/stochastic-replication-helper.cc
    helper/study/delay-law.cc
    helper/study/network-model.cc
    helper/study/plan-options.cc
    helper/study/queue-figures.cc
    helper/study/queue-warmup.cc
    helper/study/queue-warnings.cc
    helper/study/replicated-percentile.cc
    helper/study/station-model.cc
    helper/study/stochastic-generator-report.cc
    helper/study/stochastic-generator-verdict.cc
    helper/study/stochastic-hold-model.cc
    helper/study/stochastic-queue-report.cc
    helper/study/stochastic-queue-simulation.cc
    helper/study/stochastic-queue-study.cc
    helper/study/studied-model.cc
    helper/study/study-report.cc
    helper/study/variable-moments.cc
    model/generator/gsl-engine.cc
    model/generator/lcg-engine.cc
    model/generator/lcg-theory/factorization.cc
    model/generator/lcg-theory/integer-lattice.cc
    model/generator/lcg-theory/stochastic-lcg-theory.cc
    model/generator/lcg-theory/stochastic-seed-check.cc
    model/generator/lcg-theory/stochastic-spectral-test.cc
    model/generator/lcg128-bulk.cc
    model/generator/mt19937-engine.cc
    model/generator/pcg64-engine.cc
    model/generator/philox-engine.cc
    model/generator/stochastic-generator.cc
    model/generator/stochastic-integer.cc
    model/generator/stochastic-lcg.cc
    model/generator/stochastic-mrg32k3a.cc
    model/generator/stochastic-spec-fields.cc
    model/generator/stochastic-stream-key.cc
    model/queue/discipline.cc
    model/queue/job-router.cc
    model/queue/job-source-application.cc
    model/queue/little-law.cc
    model/queue/mm1-queue-application.cc
    model/queue/processor-sharing.cc
    model/queue/product-form.cc
    model/queue/station-theory.cc
    model/queue/stochastic-delay-sampler.cc
    model/queue/stochastic-network-theory.cc
    model/queue/stochastic-queue-monitor.cc
    model/queue/stochastic-queue-network.cc
    model/queue/stochastic-queue-theory.cc
    model/scheduler/radix-scheduler.cc
    model/scheduler/splay-scheduler.cc
    model/statistics/adaptive-histogram.cc
    model/statistics/doubts.cc
    model/statistics/sample-judgement.cc
    model/statistics/series-judgement.cc
    model/statistics/steady-series.cc
    model/statistics/stochastic-batch-means.cc
    model/statistics/stochastic-chi-square.cc
    model/statistics/stochastic-distributions.cc
    model/statistics/stochastic-estimate.cc
    model/statistics/stochastic-independence-tests.cc
    model/statistics/stochastic-kolmogorov-smirnov.cc
    model/support/ns3-internals/fail-safe-call.cc
    model/support/ns3-internals/live-variables.cc
    model/support/ns3-internals/readable-memory.cc
    model/support/ns3-internals/stream-counter.cc
    model/support/ns3-internals/stream-members.cc
    model/support/ns3-internals/trace-signature.cc
    model/support/ns3-internals/untyped-sink.cc
    model/support/stochastic-input-error.cc
    model/support/stochastic-line-reader.cc
    model/support/stochastic-number-text.cc
    model/support/stochastic-words.cc
    model/support/table-cells.cc
    model/support/text-encoding.cc
    model/support/trace-argument.cc
    model/support/trace-source.cc
    model/support/typed-sinks.cc
    model/variable/box-muller-normal-random-variable.cc
    model/variable/generator-exponential-random-variable.cc
    model/variable/generator-normal-random-variable.cc
    model/variable/generator-random-variable.cc
    model/variable/generator-uniform-random-variable.cc
    model/variable/inverse-exponential-random-variable.cc
    model/variable/inverse-normal-random-variable.cc
    model/variable/inverse-random-variable.cc
    model/variable/inverse-zipf-random-variable.cc
    model/variable/law/continuous-inversion.cc
    model/variable/law/decimal-marks.cc
    model/variable/law/discrete-inversion.cc
    model/variable/law/inversion.cc
    model/variable/law/law-parameters.cc
    model/variable/law/law.cc
    model/variable/law/measurement-cache.cc
    model/variable/law/measurement-file.cc
    model/variable/law/polynomial-piece.cc
    model/variable/law/truncated-law.cc
    model/variable/lcg-uniform-random-variable.cc
    model/variable/pluggable-uniform-random-variable.cc
    model/variable/polar-normal-random-variable.cc
    model/variable/rejection-normal-random-variable.cc
    model/variable/rejection-random-variable.cc
    model/variable/seed-claims.cc
    model/variable/stochastic-attributes.cc
    model/variable/variable-text.cc
    model/variable/ziggurat-bulk.cc
    model/variable/ziggurat-exponential-random-variable.cc
    model/variable/ziggurat-normal-random-variable.cc
    model/variable/ziggurat.cc
    model/variable/zipf-table.cc
  HEADER_FILES
    helper/io/stochastic-figure.h
    helper/io/stochastic-json.h
    helper/io/stochastic-number-file.h
    helper/io/stochastic-program.h
    helper/io/stochastic-progress.h
    helper/io/stochastic-table.h
    helper/mm1-queue-helper.h
    helper/queue-network-helper.h
    helper/stochastic-measurement-helper.h
    helper/stochastic-measurement.h
    helper/stochastic-replication-helper.h
    helper/study/stochastic-generator-report.h
    helper/study/stochastic-generator-verdict.h
    helper/study/stochastic-hold-model.h
    helper/study/stochastic-queue-report.h
    helper/study/stochastic-queue-simulation.h
    helper/study/stochastic-queue-study.h
    model/generator/lcg-theory/stochastic-lcg-theory.h
    model/generator/lcg-theory/stochastic-seed-check.h
    model/generator/lcg-theory/stochastic-spectral-test.h
    model/generator/stochastic-engine.h
    model/generator/stochastic-generator.h
    model/generator/stochastic-integer.h
    model/generator/stochastic-interleaved-engine.h
    model/generator/stochastic-lcg.h
    model/generator/stochastic-mrg32k3a.h
    model/generator/stochastic-spec-fields.h
    model/generator/stochastic-stream-key.h
    model/queue/job-source-application.h
    model/queue/mm1-queue-application.h
    model/queue/stochastic-application-times.h
    model/queue/stochastic-delay-sampler.h
    model/queue/stochastic-job.h
    model/queue/stochastic-network-theory.h
    model/queue/stochastic-queue-metrics.h
    model/queue/stochastic-queue-monitor.h
    model/queue/stochastic-queue-network.h
    model/queue/stochastic-queue-theory.h
    model/scheduler/radix-scheduler.h
    model/scheduler/splay-scheduler.h
    model/statistics/stochastic-batch-means.h
    model/statistics/stochastic-chi-square.h
    model/statistics/stochastic-distributions.h
    model/statistics/stochastic-estimate.h
    model/statistics/stochastic-independence-tests.h
    model/statistics/stochastic-kolmogorov-smirnov.h
    model/statistics/stochastic-series-estimate.h
    model/statistics/stochastic-test-result.h
    model/support/ns3-internals/stochastic-stream-state.h
    model/support/stochastic-compatibility.h
    model/support/stochastic-input-error.h
    model/support/stochastic-line-reader.h
    model/support/stochastic-number-text.h
    model/support/stochastic-words.h
    model/variable/box-muller-normal-random-variable.h
    model/variable/generator-exponential-random-variable.h
    model/variable/generator-normal-random-variable.h
    model/variable/generator-random-variable.h
    model/variable/generator-uniform-random-variable.h
    model/variable/inverse-exponential-random-variable.h
    model/variable/inverse-normal-random-variable.h
    model/variable/inverse-random-variable.h
    model/variable/inverse-zipf-random-variable.h
    model/variable/lcg-uniform-random-variable.h
    model/variable/pluggable-uniform-random-variable.h
    model/variable/polar-normal-random-variable.h
    model/variable/rejection-normal-random-variable.h
    model/variable/rejection-random-variable.h
    model/variable/stochastic-attributes.h
    model/variable/ziggurat-exponential-random-variable.h
    model/variable/ziggurat-normal-random-variable.h
  LIBRARIES_TO_LINK ${libcore} ${libnetwork} ${libstats} ${stochastic_libraries}
  TEST_SOURCES
    examples/page-replacement/memory-trace.cc
    test/bulk-draw-test-suite.cc
    test/checked-suite.cc
    test/discipline-test-suite.cc
    test/doubt-test-suite.cc
    test/generator-test-suite.cc
    test/inverse-test-suite.cc
    test/lcg-theory-test-suite.cc
    test/measurement-test-suite.cc
    test/mrg32k3a-comparison-test-suite.cc
    test/output-analysis-test-suite.cc
    test/parser-properties.cc
    test/queue-network-test-suite.cc
    test/queue-object-test-suite.cc
    test/queue-test-suite.cc
    test/queue-theory-test-suite.cc
    test/replication-test-suite.cc
    test/scheduler-test-suite.cc
    test/statistics-test-suite.cc
    test/steady-series-test-suite.cc
    test/text-test-suite.cc
    test/variable-test-suite.cc
    test/variate-test-suite.cc
    test/ziggurat-test-suite.cc
    test/zipf-test-suite.cc
)

# The tool builds its C++ parts from these two folders, which it expects as in a checkout.
set(stochastic_share ${CMAKE_INSTALL_DATADIR}/ns3-stochastic)
install(DIRECTORY model/generator model/support DESTINATION ${stochastic_share}/model)
install(
  DIRECTORY tool/stochastic_tool
  DESTINATION ${stochastic_share}/tool
  PATTERN __pycache__ EXCLUDE
)
install(
  CODE "execute_process(COMMAND \"${CMAKE_CURRENT_SOURCE_DIR}/utils/stochastic\" --version
          OUTPUT_VARIABLE version)
        if(version MATCHES \"commit ([0-9a-z-]+)\")
          file(WRITE
            \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/${stochastic_share}/tool/stochastic_tool/COMMIT\"
            \${CMAKE_MATCH_1})
        endif()"
)
install(PROGRAMS utils/stochastic DESTINATION ${stochastic_share}/utils)
file(RELATIVE_PATH stochastic_tool /${CMAKE_INSTALL_BINDIR} /${stochastic_share}/utils/stochastic)
execute_process(
  COMMAND ${CMAKE_COMMAND} -E create_symlink ${stochastic_tool}
          ${CMAKE_CURRENT_BINARY_DIR}/stochastic
)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/stochastic DESTINATION ${CMAKE_INSTALL_BINDIR})
