include(CMakePackageConfigHelpers)

list(TRANSFORM WEND_TOOLS PREPEND wend- OUTPUT_VARIABLE programs)
file(RELATIVE_PATH to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_property(TARGET ${programs} APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${to_library}")
install(TARGETS launcher ${programs})

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/wend)
install(TARGETS wend EXPORT wendTargets)
install(EXPORT wendTargets NAMESPACE wend:: DESTINATION ${cmake_folder})
write_basic_package_version_file(wendConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES wendConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/wendConfigVersion.cmake
        DESTINATION ${cmake_folder})

# The headers are gathered from their layers, as they are to be installed.
set(headers ${PROJECT_BINARY_DIR}/include)
file(GLOB_RECURSE all_headers CONFIGURE_DEPENDS ../include/*.hpp ../lib/*.hpp)
add_custom_command(OUTPUT headers.stamp DEPENDS gather_headers.cmake headers.txt ${all_headers}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DTO=${headers}/wend
          -P ${CMAKE_CURRENT_SOURCE_DIR}/gather_headers.cmake
  COMMAND ${CMAKE_COMMAND} -E touch headers.stamp COMMENT "Gathering the headers")
add_custom_target(headers ALL DEPENDS headers.stamp)
add_dependencies(wend headers)
install(DIRECTORY ${headers}/wend TYPE INCLUDE)
target_include_directories(wend INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# Older programs include "grid/grid.hpp" without the prefix. That folder is searched last of all,
# so that it hides no header of theirs.
target_compile_options(wend INTERFACE
  $<INSTALL_INTERFACE:-idirafter$<INSTALL_PREFIX>/${CMAKE_INSTALL_INCLUDEDIR}/wend>)

list(JOIN programs "(1), " SEE_ALSO)
string(APPEND SEE_ALSO "(1)")
configure_file(wend.1.in wend.1)
set(pages ${CMAKE_CURRENT_BINARY_DIR}/wend.1)
foreach(program IN LISTS programs)
  add_custom_command(OUTPUT ${program}.1 DEPENDS ${program}
                     COMMAND ${program} --describe man > ${program}.1)
  list(APPEND pages ${CMAKE_CURRENT_BINARY_DIR}/${program}.1)
endforeach()
if(NOT WEND_SANITIZE)
  add_custom_target(manual ALL DEPENDS ${pages})
endif()
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES wend.bash RENAME wend DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY ../apps/qgis/wend DESTINATION ${CMAKE_INSTALL_DATADIR}/qgis/python/plugins
        PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ../docs ../sample-data DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES ../README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
set(CPACK_PACKAGE_CONTACT "The Wend developers")
set(CPACK_PACKAGE_DESCRIPTION "Command-line tools, a C++ library and a QGIS Processing provider.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)  # Which also runs ldconfig on installing.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "fonts-dejavu-core, libpangocairo-1.0-0")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, qgis")
include(CPack)
