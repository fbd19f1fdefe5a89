add_executable(baselines baselines.cpp)
target_include_directories(baselines PRIVATE .. ${PROJECT_SOURCE_DIR}/lib/compat)
target_link_libraries(baselines PRIVATE internals)

add_executable(evidence evidence.cpp)
target_link_libraries(evidence PRIVATE internals)

add_executable(terms terms.cpp)
target_include_directories(terms PRIVATE ..)
target_link_libraries(terms PRIVATE internals)

add_library(trial-constants MODULE trial_constants.cpp)
target_include_directories(trial-constants PRIVATE ${PROJECT_SOURCE_DIR}/lib/base)
