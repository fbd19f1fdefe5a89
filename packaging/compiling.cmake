# Most of a file's time goes on parsing the standard headers, and on instantiating the same
# templates as its neighbours do. These functions let files share that work.

# The lowest layer precompiles the usual headers, which serve all that is compiled in the same way.
function(compile_like_the_library target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  if(target STREQUAL base)
    target_precompile_headers(base PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
      <mutex> <optional> <queue> <set> <span> <string> <variant> <vector> <fmt/format.h>)
  else()
    target_precompile_headers(${target} REUSE_FROM base)
  endif()
endfunction()

# For code that only passes values on, and whose speed nobody could notice.
function(optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endfunction()

# Compiles each of a target's folders as one unit, so the private names in a folder must differ.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME folder)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()
