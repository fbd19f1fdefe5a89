file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(wend SHARED ${sources})
add_library(wend::wend ALIAS wend)
set_target_properties(wend PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
target_compile_features(wend PUBLIC cxx_std_20)
target_compile_options(wend PRIVATE -fno-semantic-interposition)
target_include_directories(wend PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/wend>
  PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(wend
  PUBLIC fmt::fmt
  PRIVATE $<BUILD_INTERFACE:libraries> TBB::tbb nlohmann_json::nlohmann_json)
precompile_usual_headers(wend)
set(hot_sources access/coverage.cpp access/ground.cpp alignment/route_graph.cpp
    alignment/turning_search.cpp design/costing.cpp design/grade_profile.cpp grid/filters.cpp
    grid/survey.cpp io/raster.cpp io/raster_output.cpp network/routes.cpp reach/labels.cpp
    read/terrain.cpp search/flood.cpp search/kernel.cpp search/search.cpp search/surface.cpp
    search/sweep.cpp search/tile_kernel.cpp)
set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
set_property(SOURCE access/ground.cpp io/raster_output.cpp APPEND PROPERTY COMPILE_OPTIONS
  -fno-trapping-math)
set_source_files_properties(io/provenance.cpp PROPERTIES
  COMPILE_DEFINITIONS WEND_VERSION="${PROJECT_VERSION}")
if(NOT tinygltf_LIBRARY)
  set_source_files_properties(io/gltf.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON COMPILE_DEFINITIONS
    "TINYGLTF_IMPLEMENTATION;TINYGLTF_NO_STB_IMAGE;TINYGLTF_NO_STB_IMAGE_WRITE")
endif()

# The sanitizers' build is made once and is slow, so it compiles each folder as one unit.
if(WEND_SANITIZE)
  set_target_properties(wend PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_property(SOURCE ${hot_sources} APPEND PROPERTY COMPILE_OPTIONS -O1)
  # To guard the scope of each vector, the kernels would have to keep all of them in memory.
  set_property(SOURCE search/kernel.cpp search/tile_kernel.cpp APPEND PROPERTY COMPILE_OPTIONS
    -fno-sanitize-address-use-after-scope)
endif()

if(WEND_SANITIZE_THREADS)
  # TBB's templates would be seen to race with the part of TBB that is compiled already.
  set_source_files_properties(core/parallel.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread
    COMPILE_DEFINITIONS WEND_SANITIZE_THREADS SKIP_PRECOMPILE_HEADERS ON)
endif()

# The report's scripts and styles, each as a string to include.
foreach(path ${LEAFLET_js} ${LEAFLET_css} ${CMAKE_CURRENT_SOURCE_DIR}/map/report.js
        ${CMAKE_CURRENT_SOURCE_DIR}/map/details.js ${CMAKE_CURRENT_SOURCE_DIR}/map/report.css)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  string(REGEX REPLACE "(//|/\\*)# sourceMappingURL[^\n]*" "" text "${text}")
  string(REGEX REPLACE "url\\(images/[^)]*\\)" "none" text "${text}")
  get_filename_component(stem ${path} NAME_WE)
  get_filename_component(type ${path} LAST_EXT)
  set(literal ${CMAKE_CURRENT_BINARY_DIR}/embedded/${stem}${type})
  file(WRITE ${literal}.new "R\"embedded(${text})embedded\"\n")
  file(COPY_FILE ${literal}.new ${literal}.inc ONLY_IF_DIFFERENT)
endforeach()
