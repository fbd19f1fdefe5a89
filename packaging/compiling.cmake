# Most of a file's time goes on parsing the standard headers, and on instantiating the same
# templates as its neighbours do. These functions let files share that work.

# The lowest layer precompiles the usual headers, which serve all that is compiled in the same way.
function(compile_like_the_library target)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition -fvisibility-inlines-hidden)
  if(target STREQUAL base)
    target_precompile_headers(base PRIVATE <algorithm> <cmath> <filesystem> <functional> <map>
      <mutex> <optional> <queue> <set> <span> <string> <variant> <vector> <fmt/format.h>)
  else()
    target_precompile_headers(${target} REUSE_FROM base)
  endif()
endfunction()

# Has a release spend less time on code whose own speed matters little.
function(optimise_less target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
endfunction()

# Compiles a target's files as one unit, so their private names must differ. A file with options of
# its own stays apart.
function(compile_as_one target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${target})
endfunction()

# Takes some folders out into a unit of their own, so that no one unit keeps the other cores waiting.
function(compile_apart unit)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB sources ${ARGN})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
endfunction()
