# The module `ssk`, for the folder contrib/ of an ns-3 source tree. See doc/ssk.rst.
if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/ssksim/core/CMakeLists.txt)
  message(FATAL_ERROR "contrib/ssk holds links into ssksim's repository, which this copy has broken. "
                      "Copy it with `cp -rL`, or link it with `ln -s`.")
endif()
add_subdirectory(ssksim EXCLUDE_FROM_ALL)

set(adapter ${CMAKE_CURRENT_SOURCE_DIR}/ssksim/adapters/ns3)
include(${adapter}/sources.cmake)
list(TRANSFORM ssk_ns3_sources PREPEND ${adapter}/)

file(STRINGS ${PROJECT_SOURCE_DIR}/VERSION ns3_version LIMIT_COUNT 1)
set(release 99)
if(ns3_version MATCHES "^3\\.([0-9]+)")
  set(release ${CMAKE_MATCH_1})
endif()
set(definitions SSK_NS3_RELEASE=${release})
set(aodv ${libaodv})
if(NOT aodv IN_LIST libs_to_build)
  set(aodv "")
  list(APPEND definitions SSK_NS3_WITHOUT_AODV)
endif()
set_source_files_properties(${ssk_ns3_sources} PROPERTIES COMPILE_DEFINITIONS "${definitions}")

# ns-3 exports the module's target, which therefore cannot name ours. So it takes their objects.
set(c_objects "")
set(includes $<BUILD_INTERFACE:${adapter}/include>)
foreach(layer core phy models)
  get_target_property(objects ssk_${layer} SOURCES)
  list(APPEND c_objects ${objects})
  list(APPEND includes $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/ssksim/${layer}/include>)
  include_directories(ssksim/${layer}/internal)
endforeach()
include_directories(${includes})

build_lib(
  LIBNAME ssk
  SOURCE_FILES ${ssk_ns3_sources}
  HEADER_FILES helper/ssk-helper.h
               model/ssk-channel.h
               model/ssk-energy-model.h
               model/ssk-error-model.h
               model/ssk-net-device.h
  LIBRARIES_TO_LINK ${libspectrum}
                    ${libenergy}
                    ${libtraffic-control}
                    ${aodv}
  TEST_SOURCES test/ssk-test-suite.cc
)

# Up to ns-3.43 the target is named by ${libssk}, and later by the module's own name.
set(module ssk)
if(NOT TARGET ssk)
  set(module ${libssk})
endif()
get_target_property(c_libraries ssk_core SSK_FLAGS)
get_target_property(phy_libraries ssk_phy SSK_FLAGS)
target_sources(${module} PRIVATE ${c_objects})
target_include_directories(${module} PUBLIC ${includes})
set_property(TARGET ${module} APPEND PROPERTY LINK_LIBRARIES ${c_libraries} ${phy_libraries} m)
