# SPDX-License-Identifier: GPL-2.0-only
#
# Builds standalone against an installed ns-3, or as contrib/delay-sched in an ns-3 tree.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.16)
  file(STRINGS VERSION version)
  project(delay-sched VERSION ${version} LANGUAGES C CXX)
  include(utils/cmake/standalone.cmake)
  return()
endif()

include(utils/cmake/sources.cmake)
include(utils/cmake/dependencies.cmake)
if(module_lacks)
  message(WARNING "Skipping the module delay-sched: it needs ${module_lacks}")
  return()
endif()

string(REGEX MATCH "3\\.([0-9]+)" ns3_release "${NS3_VER}")
delay_sched_configure_sources("${CMAKE_MATCH_1}")

# ns-3 finds a module's dependencies by scanning this file for these literal names.
build_lib(
  LIBNAME delay-sched
  SOURCE_FILES ${module_sources}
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
    ${libtraffic-control}
    ${third_party_libraries}
  TEST_SOURCES test/delay-sched-test-suite.cc
)

if(missing_packages)
  message(WARNING "Skipping the command delay-sched-cli: it needs ${missing_packages}")
else()
  include(utils/cmake/tree-command.cmake)
endif()
