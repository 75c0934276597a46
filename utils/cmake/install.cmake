# SPDX-License-Identifier: GPL-2.0-only
#
# cmake --install, with a CMake package and a pkg-config file; and cpack, for a .deb.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/delay-sched)
install(TARGETS delay-sched EXPORT delay-sched-targets)
install(TARGETS delay-sched-cli)
install(FILES ${public_headers} ${generated}/delay-sched-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3
)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY doc examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(EXPORT delay-sched-targets NAMESPACE ns3:: DESTINATION ${package_dir})

write_basic_package_version_file(delay-sched-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(utils/cmake/delay-sched-config.cmake.in delay-sched-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/delay-sched-config.cmake
              ${PROJECT_BINARY_DIR}/delay-sched-config-version.cmake DESTINATION ${package_dir}
)

list(TRANSFORM ns3_modules PREPEND ns3- OUTPUT_VARIABLE pkg_requires)
string(JOIN " " pkg_requires ${pkg_requires})
file(RELATIVE_PATH pkg_to_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
configure_file(utils/cmake/delay-sched.pc.in delay-sched.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/delay-sched.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The delay-sched maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "delay-aware TDMA schedules for ns-3")
set(CPACK_PACKAGE_DESCRIPTION
    "Computes periodic schedules that use propagation delay, runs them in ns-3,
and compares them with framed scheduling."
)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What a script needs to build against the package; ns-3's CMake package omits most of them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libns3-dev, ns3, libxml2-dev, libpython3.11-dev, libgsl-dev, libsqlite3-dev"
)
set(CPACK_STRIP_FILES ON)
include(CPack)
