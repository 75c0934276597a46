# SPDX-License-Identifier: GPL-2.0-only

find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)
# The tests compile in half the time, and spend theirs in the library.
add_compile_options(-O0)

delay_sched_files(test_sources *-test.cc support*.cc)
set(units ${test_sources})
delay_sched_unite(units solver-tests 0 "^model/(core|network|graph|solver)/")
delay_sched_unite(units objective-tests 0 "^model/plan/(lossy|place)/")
delay_sched_unite(units plan-tests 0 "^model/(deployment|plan)/")
delay_sched_unite(units file-tests 0 "^model/io/")
delay_sched_unite(units simulation-tests 0 "^(model/|support)")
delay_sched_unite(units helper-tests 0 ".")
add_executable(delay-sched-tests ${units})
delay_sched_list_sources(delay-sched-tests ${test_sources})
target_include_directories(delay-sched-tests PRIVATE .)
target_compile_definitions(delay-sched-tests PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set(tested_with aodv applications config-store csma flow-monitor internet-apps olsr point-to-point
                sixlowpan
)
list(TRANSFORM tested_with PREPEND ns3::lib)
target_link_libraries(
  delay-sched-tests PRIVATE delay-sched GTest::gtest_main ${tested_with} cddgmp gmp
)
gtest_discover_tests(delay-sched-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)

add_executable(delay-sched-suite delay-sched-test-suite.cc suite-runner.cc)
target_link_libraries(delay-sched-suite PRIVATE delay-sched)
add_test(NAME ns3-suite COMMAND delay-sched-suite --suite=delay-sched --verbose)

# Programs written against each release, which must build and run unchanged.
foreach(folder released released/second released/third)
  string(REPLACE / - name ${folder})
  add_executable(delay-sched-${name} ${folder}/program.cc)
  target_link_libraries(delay-sched-${name} PRIVATE delay-sched)
  add_test(NAME ${name}.program COMMAND delay-sched-${name} ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
endforeach()

delay_sched_files(scripts cli/test_*.py)
list(TRANSFORM scripts REPLACE "cli/test_(.*)\\.py" "\\1")
if(DELAY_SCHED_SANITIZE)
  # The manual calls utils/run, which uses the ordinary build.
  list(REMOVE_ITEM scripts manual)
endif()
foreach(name ${scripts})
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli
  )
  set_tests_properties(
    cli.${name} PROPERTIES ENVIRONMENT DELAY_SCHED=$<TARGET_FILE:delay-sched-cli> COST 100
  )
endforeach()
