# SPDX-License-Identifier: GPL-2.0-only
#
# The command line in an ns-3 tree. It is kept out of CMakeLists.txt, where the module's own
# library name would be read as a dependency on itself.

build_exec(
  EXECNAME delay-sched-cli
  SOURCE_FILES ${command_sources}
  LIBRARIES_TO_LINK ${libdelay-sched}
  EXECUTABLE_DIRECTORY_PATH ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/delay-sched/
)
