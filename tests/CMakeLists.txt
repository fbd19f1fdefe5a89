find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# The engine's tests link only the two lowest layers, so that a sanitizer's build of them is quick.
file(GLOB engine_tests CONFIGURE_DEPENDS core/job_test.cpp core/tile_store_test.cpp
     search/*_test.cpp)
file(GLOB made_terrain ../lib/methods/synth/*.cpp)
add_executable(engine-tests ${engine_tests} ${made_terrain})
target_include_directories(engine-tests PRIVATE . ../lib/methods)
target_link_libraries(engine-tests PRIVATE base engine GTest::gtest_main rapidcheck hwy)

# Few units, since the test libraries' headers take most of each one's time.
file(GLOB sources CONFIGURE_DEPENDS */*_test.cpp)
list(REMOVE_ITEM sources ${engine_tests})
add_executable(unit-tests ${sources})
target_include_directories(unit-tests PRIVATE . ../lib/compat)
target_link_libraries(unit-tests PRIVATE internals GTest::gtest_main rapidcheck gdal geos_c hwy)
foreach(kind engine unit)
  set_target_properties(${kind}-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 9)
  optimise_less(${kind}-tests -O1)
  gtest_discover_tests(${kind}-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${kind} ENVIRONMENT RC_PARAMS=seed=1)
endforeach()

# Debian's own Python is the one that has GDAL and QGIS. A conda environment may have none that does.
function(has_gdal result python)
  execute_process(COMMAND ${python} -c "import osgeo, numpy" RESULT_VARIABLE failed ERROR_QUIET)
  if(failed AND DEFINED ENV{CONDA_PREFIX})
    set(${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
if(DEFINED ENV{CONDA_PREFIX})
  set(python_folders $ENV{CONDA_PREFIX}/bin)
endif()
find_program(WEND_PYTHON python3 HINTS ${python_folders} /usr/bin NO_DEFAULT_PATH
             NO_CMAKE_FIND_ROOT_PATH VALIDATOR has_gdal DOC "Runs the tests of the tools")
if(WEND_PYTHON)
  file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
else()
  message(WARNING "No Python has GDAL, so only the library is tested; see docs/installing.md")
endif()
# These spend their time in QGIS, pip and Chromium, on code that the others run too.
if(WEND_SANITIZE)
  list(FILTER scripts EXCLUDE REGEX "test_(qgis|python|report)\\.py")
endif()
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${WEND_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli.${name} PROPERTIES COST 100 ENVIRONMENT
    "WEND_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};WEND_MPI=${WEND_MPI}")
endforeach()

# These two are compiled here only so that the warnings and linters see them. scripts/fuzz and
# scripts/test-package link them.
add_library(fuzz-parsers OBJECT fuzz/parsers.cpp)
target_link_libraries(fuzz-parsers PRIVATE internals)



add_library(example OBJECT ../examples/main_chain.cpp)
target_link_libraries(example PRIVATE internals)

if(NOT WEND_SANITIZE)
  add_subdirectory(released)
endif()
