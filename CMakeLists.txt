cmake_minimum_required(VERSION 3.22)
project(fieldlens VERSION 0.1.0 LANGUAGES C CXX)

option(FIELDLENS_BUILD_TESTS "Build the Catch2 tests" ${PROJECT_IS_TOP_LEVEL})
option(FIELDLENS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FIELDLENS_WARNINGS_AS_ERRORS "Fail the build on a warning" ${PROJECT_IS_TOP_LEVEL})

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/layer.cmake)
include(cmake/table.cmake)

add_subdirectory(core)

if(EMSCRIPTEN)
else()
  if(FIELDLENS_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/tidy.cmake)
  endif()
endif()
