# What `find_package(fieldlens)` reads. It defines the target fieldlens::core.
include(CMakeFindDependencyMacro)
find_dependency(fmt 8)
find_dependency(nlohmann_json 3.10)

include(${CMAKE_CURRENT_LIST_DIR}/fieldlens-targets.cmake)
