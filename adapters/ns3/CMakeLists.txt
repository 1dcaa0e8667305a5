include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  ssk_leave_out("The ns-3 adapter" "a C++ compiler (the package g++)")
  return()
endif()
enable_language(CXX)
# Named even where it is the compiler's default, because clang-tidy has another.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
include(cmake/FindSskNs3.cmake)
if(NOT SskNs3_FOUND)
  ssk_leave_out("The ns-3 adapter" "the package libns3-dev")
  return()
endif()

# Optimising ns-3's templates in full would double the time of such a build.
if(SSK_SANITIZE)
  add_compile_options(-O1)
endif()

include(sources.cmake)
ssk_layer(ns3 ${ssk_ns3_sources} src/shim.cc src/shim_loss.cc)
ssk_layer_needs(ns3 LAYERS models ENGINE ns3 PRIVATE cxx)
ssk_layer_exports(ns3 exports.map)
ssk_install_layer(ns3 "Space Shift Keying radios for ns-3" cmake/FindSskNs3.cmake)

if(SSK_BUILD_APP)
  add_executable(ssksim-ns3
    engine/agenda.cc engine/ip_flows.cc engine/ip_stack.cc engine/main.cc engine/pcap_capture.cc
    engine/plan_models.cc engine/raw_flows.cc engine/simulation.cc engine/tcp_flows.cc
    engine/udp_flows.cc)
  ssk_options(ssksim-ns3)
  target_include_directories(ssksim-ns3 PRIVATE src)
  target_link_libraries(ssksim-ns3 PRIVATE ssk::ns3 ssk::engine)
  set_target_properties(ssksim-ns3 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  ssk_install_helper(ssksim-ns3)
endif()

if(SSK_BUILD_TESTS)
  foreach(source adapt_pilots.cc udp_link.cc walk_away.c)
    get_filename_component(name ${source} NAME_WE)
    add_executable(example.ns3.${name} examples/${source})
    ssk_options(example.ns3.${name})
    target_link_libraries(example.ns3.${name} PRIVATE ssk::ns3)
    set_target_properties(example.ns3.${name} PROPERTIES OUTPUT_NAME ${name})
  endforeach()
endif()
