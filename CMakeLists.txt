cmake_minimum_required(VERSION 3.25)
project(wend VERSION 0.3.0 LANGUAGES C CXX
        DESCRIPTION "Works out where roads and paths go, from terrain and population")

option(WEND_TESTS "Build the tests" OFF)
option(WEND_BASELINES "Build the plain searches that scripts/benchmark compares with" OFF)
option(WEND_MPI "Let the tools with many searches spread them over MPI ranks" OFF)
option(WEND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(WEND_SANITIZE_THREADS "With WEND_SANITIZE, build with ThreadSanitizer instead" OFF)
option(WEND_WERROR "Treat compiler warnings as errors" OFF)

set(WEND_HEADERS "$ENV{WEND_HEADERS}" CACHE STRING
    "Folders that hold osmium/, protozero/ and tiny_gltf.h, if they are not installed")
set(WEND_LEAFLET "$ENV{WEND_LEAFLET}" CACHE PATH "The folder of leaflet.js and leaflet.css")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LINK_DEPENDS_NO_SHARED ON)

# Without contraction, a sum rounds the same way on every processor.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers
                    -ffp-contract=off -fno-math-errno)
add_link_options(-Wl,--as-needed)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these in error inside std::variant and std::string.
  add_compile_options(-Wno-maybe-uninitialized -Wno-restrict)
endif()
if(WEND_WERROR)
  add_compile_options(-Werror)
endif()
if(WEND_SANITIZE)
  set(sanitizers $<IF:$<BOOL:${WEND_SANITIZE_THREADS}>,thread,address$<COMMA>undefined>)
  add_compile_options(-fsanitize=${sanitizers} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${sanitizers})
endif()

include(GNUInstallDirs)
include(packaging/dependencies.cmake)
include(packaging/compiling.cmake)

add_subdirectory(lib)
add_subdirectory(apps)
add_subdirectory(packaging)
if(WEND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(WEND_BASELINES OR (WEND_TESTS AND NOT WEND_SANITIZE))
  add_subdirectory(tests/benchmarks)
endif()
