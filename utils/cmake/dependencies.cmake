# SPDX-License-Identifier: GPL-2.0-only
#
# Finds the third-party libraries. Sets third_party_libraries to their full paths,
# missing_packages to the Debian names of those that are absent, and module_lacks to the same
# without what only the command needs.

set(missing_packages "")
set(third_party_libraries "")

macro(delay_sched_header variable header package)
  find_path(${variable} ${header} PATH_SUFFIXES eigen3)
  if(${variable})
    include_directories(SYSTEM ${${variable}})
  else()
    string(APPEND missing_packages "${header} (${package}) ")
  endif()
endmacro()

macro(delay_sched_library variable package)
  find_library(${variable} NAMES ${ARGN})
  if(${variable})
    list(APPEND third_party_libraries ${${variable}})
  else()
    string(APPEND missing_packages "${ARGV2} (${package}) ")
  endif()
endmacro()

delay_sched_header(DELAY_SCHED_BOOST boost/graph/hawick_circuits.hpp libboost-graph-dev)
delay_sched_header(DELAY_SCHED_EIGEN Eigen/Eigenvalues libeigen3-dev)
delay_sched_header(DELAY_SCHED_JSON nlohmann/json.hpp nlohmann-json3-dev)
delay_sched_header(DELAY_SCHED_LPSOLVE lpsolve/lp_lib.h liblpsolve55-dev)
delay_sched_header(DELAY_SCHED_UTF8PROC utf8proc.h libutf8proc-dev)
delay_sched_library(DELAY_SCHED_LPSOLVE_LIBRARY liblpsolve55-dev lpsolve55_pic lpsolve55)
delay_sched_library(DELAY_SCHED_COLAMD_LIBRARY libsuitesparse-dev colamd)
delay_sched_library(DELAY_SCHED_UTF8PROC_LIBRARY libutf8proc-dev utf8proc)

set(module_lacks "${missing_packages}")
delay_sched_header(DELAY_SCHED_CLI11 CLI/CLI.hpp libcli11-dev)

# Tells the sources the module's version and ns-3's minor release, which is empty for 3-dev.
function(delay_sched_configure_sources ns3_minor)
  if(NOT ns3_minor)
    set(ns3_minor 999)
  endif()
  # The one root of the private headers. A tree would export an include directory to its users.
  add_compile_options(-I${CMAKE_CURRENT_SOURCE_DIR}/model)
  file(STRINGS VERSION version)
  add_compile_definitions(DELAY_SCHED_NS3_MINOR=${ns3_minor} DELAY_SCHED_VERSION="${version}")
  # Fused multiply-add would make the linear programs' input depend on the processor.
  add_compile_options(-ffp-contract=off)
  # Keeps lp_solve away from srand and rand; see linear-program.cc.
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    add_link_options(LINKER:--wrap=rand_uniform)
  endif()
  # These instantiate Boost.Graph and Eigen, in which GCC sees uninitialised values that are not.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set_source_files_properties(
      model/graph/cycles.cc model/solver/bounds/theta.cc model/solver/exact/layout.cc
      model/solver/shortest-paths.cc PROPERTIES COMPILE_OPTIONS -Wno-maybe-uninitialized
    )
  endif()
endfunction()
