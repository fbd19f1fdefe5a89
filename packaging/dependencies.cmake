# Finds the libraries, on Debian or in a conda environment.

if(DEFINED ENV{CONDA_PREFIX})
  list(PREPEND CMAKE_PREFIX_PATH $ENV{CONDA_PREFIX})
  # So that the tools also run when the environment is not active.
  set(CMAKE_BUILD_RPATH $ENV{CONDA_PREFIX}/lib)
  set(CMAKE_INSTALL_RPATH $ENV{CONDA_PREFIX}/lib)
endif()

find_package(Boost REQUIRED CONFIG COMPONENTS program_options)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)

# By header and library, since pkg-config would want the files of all that they depend on too.
add_library(libraries INTERFACE)
function(use_library name header)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  find_path(${name}_FOLDER ${header} PATH_SUFFIXES ${name} REQUIRED)
  target_link_libraries(libraries INTERFACE ${${name}_LIBRARY})
  target_include_directories(libraries SYSTEM INTERFACE ${${name}_FOLDER})
endfunction()
use_library(gdal gdal_priv.h)
use_library(proj geodesic.h)
use_library(geos_c geos_c.h)
use_library(cairo cairo.h)
use_library(hwy hwy/highway.h)
use_library(expat expat.h)
use_library(z zlib.h)
use_library(tiff tiffio.h)
use_library(isal isa-l/igzip_lib.h)
use_library(bz2 bzlib.h)
use_library(curl curl/curl.h)
use_library(pugixml pugixml.hpp)
target_link_libraries(libraries INTERFACE ${CMAKE_DL_LIBS})

# Pango is loaded at run time, so only its headers are needed, with those of HarfBuzz and GLib.
find_library(pango_LIBRARY pangocairo-1.0 REQUIRED)
cmake_path(GET pango_LIBRARY PARENT_PATH pango_folder)
foreach(header pango/pangocairo.h hb.h glib.h glibconfig.h)
  string(MAKE_C_IDENTIFIER ${header} name)
  find_path(${name}_FOLDER ${header} HINTS ${pango_folder} REQUIRED
            PATH_SUFFIXES pango-1.0 harfbuzz glib-2.0 glib-2.0/include)
  target_include_directories(libraries SYSTEM INTERFACE ${${name}_FOLDER})
endforeach()

# Only these are linked into the build: their folder may hold another system's headers too.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/headers)
foreach(part osmium protozero tiny_gltf.h)
  find_path(${part}_FOLDER ${part} HINTS ${WEND_HEADERS} PATHS /usr/include NO_CMAKE_FIND_ROOT_PATH)
  if(NOT ${part}_FOLDER)
    message(FATAL_ERROR "${part} is missing; name its folder in WEND_HEADERS (docs/installing.md)")
  endif()
  file(CREATE_LINK ${${part}_FOLDER}/${part} ${PROJECT_BINARY_DIR}/headers/${part} SYMBOLIC)
endforeach()
target_include_directories(libraries SYSTEM INTERFACE ${PROJECT_BINARY_DIR}/headers)
if(NOT DEFINED ENV{CONDA_PREFIX})
  find_library(tinygltf_LIBRARY tinygltf)
endif()
if(tinygltf_LIBRARY)
  target_link_libraries(libraries INTERFACE ${tinygltf_LIBRARY})
endif()

foreach(part js css)
  find_file(LEAFLET_${part} NAMES leaflet.min.${part} leaflet.${part} HINTS ${WEND_LEAFLET}
            PATHS /usr/share/javascript/leaflet NO_CMAKE_FIND_ROOT_PATH)
  if(NOT LEAFLET_${part})
    message(FATAL_ERROR "Leaflet is missing; name its folder in WEND_LEAFLET (docs/installing.md)")
  endif()
endforeach()

# Most of a file's time would go on these.
function(precompile_usual_headers target)
  target_precompile_headers(${target} PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
    <optional> <queue> <set> <span> <string> <variant> <vector> <fmt/format.h>)
endfunction()
