cmake_minimum_required(VERSION 3.22)
project(triage CXX)

set(FIELDLENS_URL "" CACHE STRING "The git URL of fieldlens")
include(FetchContent)
FetchContent_Declare(fieldlens GIT_REPOSITORY ${FIELDLENS_URL} GIT_TAG main)
FetchContent_MakeAvailable(fieldlens)

add_executable(triage ../triage.cpp)
target_link_libraries(triage PRIVATE fieldlens::core)
