cmake_minimum_required(VERSION 3.25)
project(wend_example LANGUAGES CXX)

find_package(wend REQUIRED)
add_executable(main-chain main_chain.cpp)
target_link_libraries(main-chain PRIVATE wend::wend)
