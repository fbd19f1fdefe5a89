# This sees the library as a user does, through the headers that are installed.
file(STRINGS ${PROJECT_SOURCE_DIR}/packaging/headers.txt names)
list(TRANSFORM names REPLACE ".+" "#include <wend/\\0>\n")
string(JOIN "" includes ${names})
file(CONFIGURE OUTPUT every_header.hpp CONTENT "${includes}")

add_executable(released-functions functions.cpp)
target_include_directories(released-functions SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/include
                           ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(released-functions PRIVATE -O0)
target_link_libraries(released-functions PRIVATE wend)
add_test(NAME released.functions COMMAND released-functions)
