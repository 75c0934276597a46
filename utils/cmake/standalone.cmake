# SPDX-License-Identifier: GPL-2.0-only
#
# The build against an installed ns-3.

option(DELAY_SCHED_TESTS "Build the tests, examples and benchmarks" ON)
option(DELAY_SCHED_WERROR "Treat warnings as errors" OFF)
option(DELAY_SCHED_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17 CACHE STRING "")
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# After an edit inside the library, no program has to be linked again.
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
add_compile_options(-Wall -Wextra -Wpedantic $<$<BOOL:${DELAY_SCHED_WERROR}>:-Werror>)
if(DELAY_SCHED_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  # Sanitizers make GCC raise this falsely inside <regex>. The ordinary build keeps it on.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(utils/cmake/sources.cmake)
include(utils/cmake/dependencies.cmake)
include(utils/cmake/unity.cmake)
if(missing_packages)
  message(FATAL_ERROR "delay-sched needs ${missing_packages}- utils/run installs them")
endif()
find_package(Threads REQUIRED)
find_package(ns3 REQUIRED)
delay_sched_configure_sources("${ns3_VERSION_MINOR}")

# An ns-3 tree flattens the public headers into ns3/; do the same.
set(generated ${PROJECT_BINARY_DIR}/include/ns3)
set(module_header "// All public headers of delay-sched.\n")
foreach(header ${public_headers})
  get_filename_component(name ${header} NAME)
  file(RELATIVE_PATH path ${generated} ${PROJECT_SOURCE_DIR}/${header})
  file(GENERATE OUTPUT ${generated}/${name} CONTENT "#include \"${path}\"\n")
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(GENERATE OUTPUT ${generated}/delay-sched-module.h CONTENT "${module_header}")

set(ns3_modules core network mobility propagation energy uan spectrum internet traffic-control)
list(TRANSFORM ns3_modules PREPEND ns3::lib OUTPUT_VARIABLE ns3_libraries)

# Each line takes what the lines before it left. The linker keeps the first copy of a template, so
# the most optimised come first. -O2 takes twice as long to compile as -Og, and pays only in the
# inner loops. Files need -O1 since a schedule may have 50 MB of rows. An edit compiles its
# whole group again, so split one that takes over half a minute.
set(units ${module_sources})
delay_sched_unite(
  units grid-loops 2
  "/solver/(search/|conflict-graph|exact/(automaton|policy)|bounds/(theta|cliques)|region/polytope)"
)
delay_sched_unite(
  units timetable-loops 2
  "/(overlap-costs|packer|cyclic-order|conflict-model|incremental-region)|/deployment/(separation|overlaps|worst-sea|tracks|propagation)"
)
delay_sched_unite(units solver 1 "^model/(core|network|graph|solver)/")
delay_sched_unite(units placers 1 "^model/plan/place/")
delay_sched_unite(units plan-stages 1 "^model/plan/.*/")
delay_sched_unite(units plan 1 "^model/(deployment|plan)/")
delay_sched_unite(
  units files 1 "^model/io/(read/(json|schedule|sheet|channel|timetable|given)|write/json|[^/]*$)"
)
delay_sched_unite(units devices 1 "^model/(mac|medium)/")
delay_sched_unite(units simulation 1 "^model/sim/")
delay_sched_unite(units positions g "^model/io/read/")
delay_sched_unite(units tables g "^model/io/")
delay_sched_unite(units helper g ".")
add_library(delay-sched SHARED ${units})
delay_sched_list_sources(delay-sched ${module_sources})
# Public structs grow from release to release, so a program must not load another release's library.
set_target_properties(
  delay-sched PROPERTIES OUTPUT_NAME ns3-delay-sched VERSION ${PROJECT_VERSION}
                         SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
)
target_include_directories(
  delay-sched PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
)
# Debian's ns-3 is built with logging, but does not export the definition.
target_compile_definitions(delay-sched PUBLIC NS3_LOG_ENABLE $<BUILD_INTERFACE:NS3_ASSERT_ENABLE>)
target_compile_features(delay-sched PUBLIC cxx_std_17)
# Lets the compiler inline the library's own functions although it is shared.
target_compile_options(delay-sched PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
# lp_solve is linked statically, and its generic names must not reach a user's program.
target_link_options(delay-sched PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
# A program built without optimisation must not lend the library its slow copies of templates.
target_link_options(delay-sched PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic-functions>)
target_link_libraries(
  delay-sched PUBLIC ${ns3_libraries} PRIVATE ${third_party_libraries} Threads::Threads
                                              ${CMAKE_DL_LIBS}
)

set(units ${command_sources})
delay_sched_unite(units command 0 ".")
add_executable(delay-sched-cli ${units})
delay_sched_list_sources(delay-sched-cli ${command_sources})
set_target_properties(
  delay-sched-cli PROPERTIES OUTPUT_NAME delay-sched
                             INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}"
)
target_link_libraries(delay-sched-cli PRIVATE delay-sched)

include(utils/cmake/install.cmake)

if(DELAY_SCHED_TESTS)
  enable_testing()
  add_subdirectory(test)
  # utils/fuzz/run builds these. The target gives clang-tidy and editors their compile commands.
  delay_sched_files(fuzz_sources utils/fuzz/*.cc)
  if(fuzz_sources)
    add_library(delay-sched-fuzz-files OBJECT EXCLUDE_FROM_ALL ${fuzz_sources})
    target_link_libraries(delay-sched-fuzz-files PRIVATE delay-sched)
  endif()
  # Sanitizers would only distort what the benchmarks measure, and no test runs them.
  if(NOT DELAY_SCHED_SANITIZE)
    add_subdirectory(utils/bench)
  endif()
  # The examples spend their time in the library. The option reaches only targets made after it.
  if(delay_sched_unity)
    add_compile_options(-O0)
  endif()
  add_subdirectory(examples)
endif()
