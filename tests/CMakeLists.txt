find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Few units, since the test libraries' headers take most of each one's time.
file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
add_executable(unit-tests ${sources})
set_target_properties(unit-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 8)
target_include_directories(unit-tests PRIVATE .)
target_compile_options(unit-tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(unit-tests PRIVATE wend GTest::gtest_main rapidcheck PkgConfig::LIBRARIES)
gtest_discover_tests(unit-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES ENVIRONMENT RC_PARAMS=seed=1)

# Debian's own Python is the one that has GDAL and QGIS.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli.${name} COMMAND /usr/bin/python3 -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli.${name} PROPERTIES COST 100 ENVIRONMENT
    "WEND_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};WEND_MPI=${WEND_MPI}")
endforeach()

# Compiled here only so that the warnings and linters see it; scripts/fuzz links it.
add_library(fuzz-parsers OBJECT fuzz/parsers.cpp)
target_link_libraries(fuzz-parsers PRIVATE wend)


