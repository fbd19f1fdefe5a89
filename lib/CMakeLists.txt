file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(wend SHARED ${sources})
add_library(wend::wend ALIAS wend)
set_target_properties(wend PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_compile_features(wend PUBLIC cxx_std_20)
target_compile_options(wend PRIVATE -fno-semantic-interposition)
target_include_directories(wend PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/wend>)
target_link_libraries(wend
  PUBLIC fmt::fmt
  PRIVATE PkgConfig::LIBRARIES BZip2::BZip2 TBB::tbb nlohmann_json::nlohmann_json)
set_source_files_properties(alignment/route_graph.cpp alignment/turning_search.cpp io/raster.cpp grid/survey.cpp
  search/flood.cpp search/kernel.cpp search/search.cpp search/surface.cpp
  PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
set_source_files_properties(io/provenance.cpp PROPERTIES
  COMPILE_DEFINITIONS WEND_VERSION="${PROJECT_VERSION}")
