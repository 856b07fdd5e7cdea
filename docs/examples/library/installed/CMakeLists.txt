cmake_minimum_required(VERSION 3.22)
project(triage CXX)

find_package(fieldlens 0.1 REQUIRED)

add_executable(triage ../triage.cpp)
target_link_libraries(triage PRIVATE fieldlens::core)
