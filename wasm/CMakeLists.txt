file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fieldlens_wasm ${sources})
set_target_properties(fieldlens_wasm PROPERTIES OUTPUT_NAME fieldlens
                                                RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(fieldlens_wasm PRIVATE fieldlens::core)
target_link_options(fieldlens_wasm PRIVATE
  --bind --no-entry -sWASM_BIGINT -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker -sFILESYSTEM=0
  -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sDYNAMIC_EXECUTION=0)

# Debian's Emscripten needs Debian's acorn, which only Debian's own Node finds by itself.
find_path(NODE_MODULES acorn PATHS /usr/share/nodejs /usr/lib/nodejs NO_CMAKE_FIND_ROOT_PATH)
if(NODE_MODULES)
  set_target_properties(fieldlens_wasm PROPERTIES
                        CXX_LINKER_LAUNCHER "${CMAKE_COMMAND};-E;env;NODE_PATH=${NODE_MODULES}")
endif()
