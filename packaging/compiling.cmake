# Most of a file's time goes on parsing the standard headers, and on instantiating the same
# templates as its neighbours do. These two functions let files share that work.

function(precompile_usual_headers target)
  target_precompile_headers(${target} PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
    <optional> <queue> <set> <span> <string> <variant> <vector> <fmt/format.h>)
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
