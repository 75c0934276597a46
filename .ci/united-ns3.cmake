# SPDX-License-Identifier: GPL-2.0-only
#
# Given to an ns-3 tree as CMAKE_PROJECT_INCLUDE. Compiles each of ns-3's own libraries as a few
# large files, with asserts but without logging or warnings. The module is built as users build it.

# These share a private name with another file, or their log component with their header.
list(APPEND NS3_FILES_APART buffer codel-queue-disc group-mobility-helper ipv6-flow-classifier
     mac48-address mac64-address net-device-queue-interface type-id
)

function(delay_sched_unite_ns3)
  string(JOIN | names ${NS3_FILES_APART})
  foreach(library ${ns3-libs})
    if(TARGET ${library}-obj)
      set(library ${library}-obj)
    endif()
    # Each file has a log component called g_log, which the unique ID renames.
    set_target_properties(
      ${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 72 UNITY_BUILD_UNIQUE_ID g_log
                            UNITY_BUILD_CODE_BEFORE_INCLUDE "#undef NS3_LOG_ENABLE"
    )
    target_compile_options(${library} PRIVATE -w)
    get_target_property(apart ${library} SOURCES)
    get_target_property(folder ${library} SOURCE_DIR)
    list(FILTER apart INCLUDE REGEX "/(${names})\\.cc$")
    list(TRANSFORM apart PREPEND ${folder}/ REGEX "^[^/]")
    set_source_files_properties(
      ${apart} TARGET_DIRECTORY ${library} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    )
  endforeach()

  # The test runner takes in ns-3's system tests, whatever the filter on modules.
  if(TARGET libtest)
    file(GLOB_RECURSE system_tests src/test/*.cc)
    set_source_files_properties(${system_tests} DIRECTORY src/test PROPERTIES HEADER_FILE_ONLY ON)
  endif()
  # Every file of the module gets these through delay-sched-types.h, so they hide no omission.
  if(TARGET stdlib_pch)
    target_precompile_headers(stdlib_pch PUBLIC <atomic> <chrono> <functional> <optional>)
  endif()
endfunction()

cmake_language(DEFER CALL delay_sched_unite_ns3)
