add_library(runner STATIC
  common/describe.cpp common/option.cpp common/shared_options.cpp common/standard_options.cpp
  common/summary.cpp
  common/tool.cpp common/tool_options.cpp)
target_include_directories(runner PUBLIC .)
target_link_libraries(runner PUBLIC wend PRIVATE Boost::program_options nlohmann_json::nlohmann_json)

add_library(cluster STATIC common/cluster.cpp)
target_link_libraries(cluster PUBLIC runner)
if(WEND_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  target_compile_definitions(cluster PRIVATE WEND_MPI)
  target_link_libraries(cluster PRIVATE MPI::MPI_C)
endif()

add_executable(launcher wend.cpp ../lib/core/spelling.cpp)
target_include_directories(launcher PRIVATE ../lib)
set_target_properties(launcher PROPERTIES OUTPUT_NAME wend)
target_compile_definitions(launcher PRIVATE WEND_VERSION="${PROJECT_VERSION}")

set(WEND_TOOLS terrain towns network score map walk reach route earthworks calibrate villages
    grow synth fetch)
set(WEND_TOOLS ${WEND_TOOLS} PARENT_SCOPE)
foreach(tool IN LISTS WEND_TOOLS)
  add_executable(wend-${tool} ${tool}.cpp)
  target_link_libraries(wend-${tool} PRIVATE runner)
endforeach()
target_link_libraries(wend-walk PRIVATE cluster)
target_link_libraries(wend-calibrate PRIVATE cluster)
