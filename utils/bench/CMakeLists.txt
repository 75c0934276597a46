# SPDX-License-Identifier: GPL-2.0-only

find_package(benchmark REQUIRED)
delay_sched_files(bench_sources *-bench.cc)
add_executable(delay-sched-bench ${bench_sources})
target_compile_definitions(delay-sched-bench PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# GCC sees uninitialised values in Boost.Graph that are not.
target_compile_options(delay-sched-bench PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
target_link_libraries(delay-sched-bench PRIVATE delay-sched benchmark::benchmark_main)
