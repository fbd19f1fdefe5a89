cmake_minimum_required(VERSION 3.25)
project(wend_example LANGUAGES CXX)

find_package(wend REQUIRED)
add_executable(island island.cpp)
target_link_libraries(island PRIVATE wend::wend)
