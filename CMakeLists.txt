cmake_minimum_required(VERSION 3.25)
project(wend VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Works out where roads and paths go, from terrain and population")

option(WEND_TESTS "Build the tests and the benchmark's baselines" OFF)
option(WEND_MPI "Let wend walk and wend calibrate spread over MPI ranks" OFF)
option(WEND_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(WEND_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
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
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
find_package(Boost REQUIRED COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET gdal proj geos cairo libhwy expat zlib tinygltf)
find_package(BZip2 REQUIRED)

add_subdirectory(lib)
add_subdirectory(apps)
