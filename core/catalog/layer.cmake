# Embeds devices/*.json, and the parts they include, as `catalog::built_in_files()`.
file(GLOB_RECURSE device_files CONFIGURE_DEPENDS RELATIVE ${source_folder}/devices
     ${source_folder}/devices/*.json)
set(rows "")
foreach(device_file IN LISTS device_files)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
               ${source_folder}/devices/${device_file})
  file(READ ${source_folder}/devices/${device_file} text)
  string(APPEND rows "{\"${device_file}\", R\"json(${text})json\"},\n")
endforeach()

set(source ${CMAKE_CURRENT_BINARY_DIR}/built_in_files.cpp)
file(CONFIGURE OUTPUT ${source} CONTENT [[
#include "fieldlens/catalog/built_in.hpp"
namespace fieldlens::catalog {
std::span<const BuiltInFile> built_in_files() {
  static constexpr BuiltInFile files[] = {@rows@};
  return files;
}
}
]] @ONLY)
target_sources(fieldlens_catalog PRIVATE ${source})
