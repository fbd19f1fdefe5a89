# Copies the headers that are installed from the source in ROOT to the folder TO.
#
# An installed header is a promise, so of those in lib/ only the ones in headers.txt are. They keep
# the paths under which they were released, whatever layer holds them now. Each finds the others by
# a relative path, so that a user's own "core/memory.hpp" is never taken for Wend's.

cmake_minimum_required(VERSION 3.25)

file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/headers.txt released)
foreach(name IN LISTS released)
  file(GLOB source ${ROOT}/lib/*/${name})
  file(READ ${source} text)
  # What only older programs need of a header stands in compat, and is put back here.
  string(REPLACE .hpp _released.hpp rest ${ROOT}/lib/compat/${name})
  if(EXISTS ${rest})
    file(READ ${rest} more)
    string(REPLACE "#pragma once\n" "" more "${more}")
    string(APPEND text "${more}")
  endif()
  string(REPLACE _released.hpp .hpp text "${text}")
  string(REPLACE "#include \"" "#include \"../" text "${text}")
  file(WRITE ${TO}/${name}.new "${text}")
  file(COPY_FILE ${TO}/${name}.new ${TO}/${name} ONLY_IF_DIFFERENT)
  file(REMOVE ${TO}/${name}.new)
endforeach()

file(COPY ${ROOT}/include/wend/ DESTINATION ${TO})
