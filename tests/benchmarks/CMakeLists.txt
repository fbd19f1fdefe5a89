add_executable(baselines baselines.cpp)
target_include_directories(baselines PRIVATE ..)
target_link_libraries(baselines PRIVATE wend)
