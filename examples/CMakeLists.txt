# SPDX-License-Identifier: GPL-2.0-only

if(COMMAND build_lib_example)
  foreach(name delay-sched-buoy delay-sched-image delay-sched-line delay-sched-media delay-sched-moving
               delay-sched-shared delay-sched-swarm delay-sched-tracks
  )
    build_lib_example(NAME ${name} SOURCE_FILES ${name}.cc LIBRARIES_TO_LINK ${libdelay-sched})
  endforeach()
  build_lib_example(
    NAME delay-sched-udp
    SOURCE_FILES delay-sched-udp.cc
    LIBRARIES_TO_LINK ${libdelay-sched} ${libapplications} ${libflow-monitor}
  )
  build_lib_example(
    NAME delay-sched-tcp
    SOURCE_FILES delay-sched-tcp.cc
    LIBRARIES_TO_LINK ${libdelay-sched} ${libapplications}
  )
  build_lib_example(
    NAME delay-sched-gateway
    SOURCE_FILES delay-sched-gateway.cc
    LIBRARIES_TO_LINK ${libdelay-sched} ${libapplications} ${libpoint-to-point}
  )
  return()
endif()

# Each example is also a test, which looks for its main result.
function(add_example name expected)
  add_executable(${name} ${name}.cc)
  target_link_libraries(${name} PRIVATE delay-sched ${ARGN})
  add_test(NAME example.${name} COMMAND ${name})
  set_tests_properties(
    example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "${expected}" FAIL_REGULAR_EXPRESSION
                               "Sanitizer|runtime error"
  )
endfunction()

add_example(delay-sched-buoy "exact positions: received [0-9]+, lost [1-9][0-9]*.planned for the mooring: received [1-9][0-9]+, lost 0")
add_example(delay-sched-gateway "received 100 of 100" ns3::libapplications ns3::libpoint-to-point)
add_example(delay-sched-image "4800 bytes arrived.*the image is whole")
add_example(delay-sched-line "3->4 +500 +500 +500 +0 +0 +0")
add_example(delay-sched-media "underwater.* [23]\\.[0-9]+x.*LTE.* 1\\.0[0-9]x.*NR.* [23]\\.[0-9]+x")
add_example(delay-sched-moving "new schedule from.*lost in all: 0")
add_example(delay-sched-shared "noise: [1-9][0-9]*, to the other network: [1-9][0-9]*, to our own schedule: 0")
add_example(delay-sched-swarm "delay-aware: a round takes [1-3]\\.[0-9]+ s, lost 0.*TDMA: a round takes [4-9]\\.[0-9]+ s, lost 0")
add_example(delay-sched-tcp "reliable links, ([2-9]|[1-9][0-9]+)[0-9.]* times" ns3::libapplications)
add_example(delay-sched-tracks "delay-aware: [1-9][0-9]+ phases, received [1-9][0-9]+, lost 0.node TDMA: [1-9][0-9]* phases, received [1-9][0-9]+, lost 0")
add_example(delay-sched-udp "server received 500 .*FlowMonitor: 500 of 500" ns3::libapplications
            ns3::libflow-monitor
)
