# The layers, lowest first. docs/architecture.md says what each is for.
fieldlens_layer(wire LIBRARIES fmt::fmt)
fieldlens_layer(capture USES wire)
fieldlens_layer(net USES wire)
fieldlens_layer(device USES wire)
fieldlens_layer(profile USES device)
fieldlens_layer(bus/common USES net device)

# Every other folder in bus/ is a bus. What several buses share is listed apart.
fieldlens_layer(bus/dictionary USES common profile)
set(shared_by_buses common dictionary)
file(GLOB buses CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/bus bus/*)
list(REMOVE_ITEM buses ${shared_by_buses})
foreach(bus IN LISTS buses)
  fieldlens_layer(bus/${bus} USES ${shared_by_buses} profile)
endforeach()

fieldlens_layer(record USES profile)
fieldlens_layer(check USES record)
fieldlens_layer(session USES capture check ${buses} LIBRARIES nlohmann_json::nlohmann_json)
add_library(fieldlens::core ALIAS fieldlens_session)
