# The library is a stack of layers. Each is a target that is given the headers of those below it and
# of the libraries that it names, and no others.

add_library(wend SHARED)
add_library(wend::wend ALIAS wend)
set_target_properties(wend PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
target_compile_features(wend PUBLIC cxx_std_20)
target_link_libraries(wend PUBLIC fmt::fmt)

# add_layer(NAME [ABOVE LAYER] [USES LIBRARY...])
function(add_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" ABOVE USES)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(${name} OBJECT ${sources})
  target_include_directories(${name} PUBLIC ${name})
  target_link_libraries(${name} PUBLIC fmt::fmt ${layer_ABOVE} PRIVATE ${layer_USES})
  compile_as_one(${name})
  compile_like_the_library(${name})
  target_link_libraries(wend PRIVATE $<BUILD_INTERFACE:${name}>)
endfunction()

add_layer(base USES geos_c TBB::tbb)
add_layer(engine ABOVE base USES hwy)
add_layer(methods ABOVE engine)
add_layer(files ABOVE methods USES file_formats curl nlohmann_json::nlohmann_json)
add_layer(maps ABOVE files USES cairo pango nlohmann_json::nlohmann_json)
add_layer(jobs ABOVE maps USES nlohmann_json::nlohmann_json)
target_include_directories(jobs PUBLIC ../include)
# What only the released headers need. Nothing stands on it, so no live code can include it.
add_layer(compat ABOVE maps)

# Reading and drawing spend their time in other libraries, and the jobs only pass values on.
optimise_less(files -O1)
optimise_less(maps -O1)
optimise_less(jobs -Og)
optimise_less(compat -O1)

compile_apart(planning methods/access methods/locate methods/plan)
compile_apart(engineering methods/alignment methods/design methods/earthworks)
compile_apart(reading files/read files/recognise)

# For the tools and the tests, which may include any layer's headers.
add_library(internals INTERFACE)
target_include_directories(internals INTERFACE
  $<TARGET_PROPERTY:jobs,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(internals INTERFACE wend)

# Where the tools spend their time. Having options of their own, these are compiled one by one.
set(kernels engine/search/kernel.cpp engine/search/tile_kernel.cpp)
set(row_loops base/grid/rows.cpp base/grid/smooth.cpp engine/cost/road.cpp engine/cost/siting.cpp
  engine/cost/travel.cpp  methods/access/ground.cpp methods/likelihood/ground_terms.cpp methods/likelihood/model.cpp
  methods/likelihood/people_terms.cpp methods/walk/walk.cpp files/io/overviews.cpp files/io/raster_output.cpp)
set(hot_sources ${kernels} ${row_loops}
  base/grid/filters.cpp base/grid/survey.cpp
  engine/search/flood.cpp engine/search/search.cpp engine/search/search_arcs.cpp
  engine/search/surface.cpp engine/search/sweep.cpp
  methods/access/coverage.cpp methods/alignment/route_graph.cpp
  methods/alignment/turning_search.cpp methods/design/costing.cpp methods/design/grade_profile.cpp
  methods/network/routes.cpp methods/reach/labels.cpp
  files/io/raster.cpp files/read/terrain.cpp
  files/style/ramps.cpp maps/map/backdrop.cpp)
set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
# A choice within a loop runs in vectors only if both its sides may be worked out.
set_property(SOURCE ${row_loops} APPEND PROPERTY COMPILE_OPTIONS -fno-trapping-math)
set_source_files_properties(files/io/provenance.cpp PROPERTIES
  COMPILE_DEFINITIONS WEND_VERSION="${PROJECT_VERSION}")
if(NOT tinygltf_LIBRARY)
  set_source_files_properties(files/io/gltf.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
    COMPILE_DEFINITIONS "TINYGLTF_IMPLEMENTATION;TINYGLTF_NO_STB_IMAGE;TINYGLTF_NO_STB_IMAGE_WRITE")
endif()

if(WEND_SANITIZE)
  set_property(SOURCE ${hot_sources} APPEND PROPERTY COMPILE_OPTIONS -O1)
  # To guard the scope of each vector, the kernels would have to keep all of them in memory.
  set_property(SOURCE ${kernels} APPEND PROPERTY COMPILE_OPTIONS
    -fno-sanitize-address-use-after-scope)
endif()

if(WEND_SANITIZE_THREADS)
  # TBB's templates would be seen to race with the part of TBB that is compiled already.
  set_source_files_properties(base/core/parallel.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread
    COMPILE_DEFINITIONS WEND_SANITIZE_THREADS SKIP_PRECOMPILE_HEADERS ON)
endif()

# The report's scripts and styles, each as a string to include.
set(page ${CMAKE_CURRENT_SOURCE_DIR}/maps/map)
foreach(path ${LEAFLET_js} ${LEAFLET_css} ${page}/report.js ${page}/details.js ${page}/report.css)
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
target_include_directories(maps PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
