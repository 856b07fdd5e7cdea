# Makes core/<folder> the library fieldlens_<name>, included as "fieldlens/<folder>/…".
#
# A layer's include path holds a link to its own folder and nothing else, so including a layer that
# it does not list under USES fails the build.
function(fieldlens_layer folder)
  cmake_parse_arguments(LAYER "" "NAME" "USES;LIBRARIES" ${ARGN})
  cmake_path(GET folder FILENAME name)
  if(LAYER_NAME)
    set(name ${LAYER_NAME})
  endif()
  set(source_folder ${PROJECT_SOURCE_DIR}/core/${folder})
  set(include_root ${PROJECT_BINARY_DIR}/include/${name})

  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY ${include_root}/fieldlens/${parent})
  file(CREATE_LINK ${source_folder} ${include_root}/fieldlens/${folder} SYMBOLIC)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${source_folder}/*.cpp)
  list(TRANSFORM LAYER_USES PREPEND fieldlens_)
  add_library(fieldlens_${name} STATIC ${sources})
  target_compile_features(fieldlens_${name} PUBLIC cxx_std_20)
  target_include_directories(fieldlens_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_link_libraries(fieldlens_${name} PUBLIC ${LAYER_USES} ${LAYER_LIBRARIES})
  set_property(GLOBAL APPEND PROPERTY FIELDLENS_LAYERS fieldlens_${name})

  # What a layer needs beyond its sources, such as a library or generated data.
  include(${source_folder}/layer.cmake OPTIONAL)
endfunction()
