# The `tidy` target runs clang-tidy over every translation unit of this build. Under Emscripten it
# takes only the binding, which no other build has.
find_program(RUN_CLANG_TIDY run-clang-tidy)
if(RUN_CLANG_TIDY)
  set(arguments -quiet -p ${PROJECT_BINARY_DIR} -extra-arg=-Wno-unknown-warning-option)
  if(EMSCRIPTEN)
    # What em++ adds by itself is not in the compilation database.
    set(implied --target=wasm32-unknown-emscripten --sysroot=${EMSCRIPTEN_SYSROOT}
                -isystem${EMSCRIPTEN_SYSROOT}/include/compat)
    list(TRANSFORM implied PREPEND -extra-arg=)
    list(APPEND arguments ${implied} /wasm/CMakeFiles/fieldlens_)
  endif()
  add_custom_target(tidy
    COMMAND ${RUN_CLANG_TIDY} ${arguments}
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    USES_TERMINAL VERBATIM)
endif()
