# SPDX-License-Identifier: GPL-2.0-only
#
# Builds standalone against an installed ns-3, or as contrib/delay-sched in an ns-3 tree.
# wscript reads the lists below, so keep one file to a line.

set(library_sources
    helper/delay-sched-experiment.cc
    helper/delay-sched-helper.cc
    helper/installation.cc
    helper/internet.cc
    helper/measurement.cc
    helper/rivals.cc
    helper/sources.cc
    helper/study/reproduce-output.cc
    helper/study/reproduce.cc
    helper/study/sweep-output.cc
    helper/study/sweep.cc
    helper/study/worked-examples.cc
    helper/study/workers.cc
    helper/traces.cc
    model/graph/blocks.cc
    model/graph/cycles.cc
    model/graph/dot.cc
    model/graph/incremental-region.cc
    model/graph/optimal-rate.cc
    model/graph/scheduling-graph.cc
    model/graph/window.cc
    model/io/csv.cc
    model/io/json-reader.cc
    model/io/json-results.cc
    model/io/report/diagrams.cc
    model/io/report/figure.cc
    model/io/report/page.cc
    model/io/report/reports.cc
    model/io/result-tables.cc
    model/io/scenario.cc
    model/io/schedule-file.cc
    model/io/sheet.cc
    model/io/survey.cc
    model/io/table.cc
    model/io/text-files.cc
    model/mac/acoustic.cc
    model/mac/airspace.cc
    model/mac/ledger.cc
    model/mac/radio-device.cc
    model/mac/radio.cc
    model/mac/results.cc
    model/mac/sinr-phy.cc
    model/mac/slot-header.cc
    model/mac/slot-mac.cc
    model/network/budget.cc
    model/network/checker.cc
    model/network/conversion.cc
    model/network/deployment.cc
    model/network/duration.cc
    model/network/integers.cc
    model/network/modem.cc
    model/network/network.cc
    model/network/propagation.cc
    model/network/rational.cc
    model/network/schedule.cc
    model/network/simplify.cc
    model/network/tolerance.cc
    model/solver/bounds/cliques.cc
    model/solver/bounds/linear-program.cc
    model/solver/bounds/rate-program.cc
    model/solver/bounds/relaxation.cc
    model/solver/bounds/sum-of-squares.cc
    model/solver/bounds/theta.cc
    model/solver/conflict-graph.cc
    model/solver/demands.cc
    model/solver/exact/automaton.cc
    model/solver/exact/layout.cc
    model/solver/exact/policy-iteration.cc
    model/solver/exact/strategies.cc
    model/solver/plan/delay-aware.cc
    model/solver/plan/framed.cc
    model/solver/plan/grids.cc
    model/solver/plan/planning.cc
    model/solver/region/hull.cc
    model/solver/region/polytope.cc
    model/solver/region/region.cc
    model/solver/search/local-search.cc
    model/solver/search/packing.cc
    model/solver/search/walk.cc
    model/solver/search/wrapped-schedule.cc
    model/solver/sharing/column-generation.cc
    model/solver/sharing/incumbent.cc
    model/solver/sharing/period-search.cc
    model/solver/sharing/routing.cc
    model/solver/sharing/time-sharing.cc
    model/solver/shortest-paths.cc
    model/solver/solve.cc
    model/solver/sum-solver.cc
)

# The public headers. All others are private, and stay unlisted.
set(public_headers
    helper/delay-sched-experiment.h
    helper/delay-sched-helper.h
    helper/study/delay-sched-reproduce.h
    helper/study/delay-sched-sweep.h
    model/graph/delay-sched-graph.h
    model/io/delay-sched-io.h
    model/mac/delay-sched-mac.h
    model/mac/delay-sched-results.h
    model/network/delay-sched-deployment.h
    model/network/delay-sched-network.h
    model/network/delay-sched-simplify.h
    model/network/delay-sched-types.h
    model/solver/delay-sched-solver.h
    model/solver/plan/delay-sched-plan.h
    model/solver/region/delay-sched-region.h
)

set(command_sources
    utils/cli/arguments.cc
    utils/cli/console.cc
    utils/cli/main.cc
    utils/cli/paper-commands.cc
    utils/cli/schedule-commands.cc
    utils/cli/settings.cc
    utils/cli/sweep-command.cc
    utils/cli/usage.cc
)

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.16)
  file(STRINGS VERSION version)
  project(delay-sched VERSION ${version} LANGUAGES C CXX)
  include(utils/cmake/standalone.cmake)
  return()
endif()

include(utils/cmake/dependencies.cmake)
if(missing_packages)
  message(WARNING "Skipping the module delay-sched: it needs ${missing_packages}")
  return()
endif()

string(REGEX MATCH "3\\.([0-9]+)" ns3_release "${NS3_VER}")
delay_sched_configure_sources("${CMAKE_MATCH_1}")

# ns-3 finds a module's dependencies by scanning this file for these literal names.
build_lib(
  LIBNAME delay-sched
  SOURCE_FILES ${library_sources}
  HEADER_FILES ${public_headers}
  LIBRARIES_TO_LINK
    ${libcore}
    ${libnetwork}
    ${libmobility}
    ${libpropagation}
    ${libenergy}
    ${libuan}
    ${libspectrum}
    ${libinternet}
    ${third_party_libraries}
  TEST_SOURCES test/delay-sched-test-suite.cc
)

include(utils/cmake/tree-command.cmake)
