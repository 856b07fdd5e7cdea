# Included into a fetched fieldlens by native.test.ts, so that ccache knows its objects.
#
# ccache hashes paths relative to the folder that the compiler runs in. So the fetched copy's build
# folder is moved to where a checkout has it, BUILD_FOLDER, and the compiler is run from there.
if(NOT IS_SYMLINK ${PROJECT_BINARY_DIR})
  file(MAKE_DIRECTORY ${PROJECT_SOURCE_DIR}/build)
  file(RENAME ${PROJECT_BINARY_DIR} ${PROJECT_SOURCE_DIR}/${BUILD_FOLDER})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${BUILD_FOLDER} ${PROJECT_BINARY_DIR} SYMBOLIC)
endif()
set(CMAKE_CXX_COMPILER_LAUNCHER env --chdir=${PROJECT_BINARY_DIR} PWD=${PROJECT_BINARY_DIR}
                                CCACHE_BASEDIR=${FETCHCONTENT_BASE_DIR} ccache)
