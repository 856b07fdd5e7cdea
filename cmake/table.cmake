# Adds to `target` the definition of a table with one row for each of ROWS.
#
# A row is a function that takes nothing and returns `const TYPE&`. It is named by PATTERN, in which
# % stands for the row. The table is `std::span<const TYPE* const> NAME()`, declared in HEADER.
function(fieldlens_table target)
  cmake_parse_arguments(TABLE "" "NAME;TYPE;HEADER;PATTERN" "ROWS" ${ARGN})
  foreach(row IN LISTS TABLE_ROWS)
    string(REPLACE % ${row} qualified ${TABLE_PATTERN})
    string(REGEX MATCH "(.*)::(.*)" _ ${qualified})
    string(APPEND declarations
           "namespace ${CMAKE_MATCH_1} { const ${TABLE_TYPE}& ${CMAKE_MATCH_2}(); }\n")
    string(APPEND rows "&${qualified}(), ")
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${TABLE_NAME}_table.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT [[
#include <vector>
#include "@TABLE_HEADER@"
namespace fieldlens {
@declarations@
std::span<const @TABLE_TYPE@* const> @TABLE_NAME@() {
  static const std::vector<const @TABLE_TYPE@*> rows{@rows@};
  return rows;
}
}
]] @ONLY)
  target_sources(${target} PRIVATE ${source})
endfunction()
