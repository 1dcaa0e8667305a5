list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_SOURCE_DIR}/cmake)
find_package(SskSimgrid 3.32 QUIET)
if(NOT SskSimgrid_FOUND)
  ssk_leave_out("The SimGrid adapter" "the package libsimgrid-dev, version 3.32 or later")
  return()
endif()
include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  ssk_leave_out("The SimGrid adapter" "a C++ compiler, such as the package g++")
  return()
endif()
enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

ssk_layer(simgrid
  src/accounts.cc
  src/air_load.c
  src/clock.c
  src/datagram.c
  src/energy.c
  src/kernel.cc
  src/kernel_check.cc
  src/link_load.cc
  src/platform.cc
  src/plugin.c
  src/properties.c
  src/property_watch.cc
  src/radio_leg.c
  src/route.c
  src/run.c
  src/setup.c
  src/state.c
  src/steer.c
  src/steps.c
  src/transfer.c
  src/wire.cc
  src/wired_leg.c)
# SimGrid kills an actor with an exception, which passes through our C functions.
target_compile_options(ssk_simgrid_objects PRIVATE -fexceptions)
ssk_layer_needs(simgrid LAYERS scenarios ENGINE simgrid PRIVATE cxx)
ssk_layer_exports(simgrid exports.map)
ssk_install_layer(simgrid "Space Shift Keying radios for SimGrid" cmake/FindSskSimgrid.cmake)

if(SSK_BUILD_APP)
  add_executable(ssksim-simgrid src/main.c)
  ssk_options(ssksim-simgrid)
  target_link_libraries(ssksim-simgrid PRIVATE ssk::simgrid ssk::engine)
  set_target_properties(ssksim-simgrid PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  ssk_install_helper(ssksim-simgrid)
endif()

if(SSK_BUILD_TESTS)
  foreach(source datagrams.c mailboxes.cc rover.c)
    get_filename_component(name ${source} NAME_WE)
    add_executable(example.simgrid.${name} examples/${source})
    ssk_options(example.simgrid.${name})
    target_link_libraries(example.simgrid.${name} PRIVATE ssk::simgrid)
    set_target_properties(example.simgrid.${name} PROPERTIES
      OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples/simgrid)
  endforeach()
endif()
