include(CheckLanguage)
check_language(CXX)
if(NOT CMAKE_CXX_COMPILER)
  message(STATUS "The ns-3 adapter is left out: it needs a C++ compiler (the package g++)")
  return()
endif()
enable_language(CXX)
# Named even where it is the compiler's default, because clang-tidy has another.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
include(cmake/FindSskNs3.cmake)
if(NOT SskNs3_FOUND)
  message(STATUS "The ns-3 adapter is left out: it needs the package libns3-dev")
  return()
endif()

# Optimising ns-3's templates in full would double the time of such a build.
if(SSK_SANITIZE)
  add_compile_options(-O1)
endif()

add_library(ssk_ns3
  src/channel.cc src/error_model.cc src/helper.cc src/net_device.cc src/phy.cc src/roster.cc
  src/settings.cc src/shim.cc)
add_library(ssk::ns3 ALIAS ssk_ns3)
ssk_options(ssk_ns3)
target_include_directories(ssk_ns3 PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ssk_ns3 PUBLIC ssk::models deps::ns3)

add_executable(ssksim-ns3 engine/main.cc)
ssk_options(ssksim-ns3)
target_include_directories(ssksim-ns3 PRIVATE src)
target_link_libraries(ssksim-ns3 PRIVATE ssk::ns3 ssk::engine)
set_target_properties(ssksim-ns3 PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SSK_BUILD_TESTS)
  foreach(source udp_link.cc walk_away.c)
    get_filename_component(name ${source} NAME_WE)
    add_executable(example.ns3.${name} examples/${source})
    ssk_options(example.ns3.${name})
    target_link_libraries(example.ns3.${name} PRIVATE ssk::ns3)
    set_target_properties(example.ns3.${name} PROPERTIES OUTPUT_NAME ${name})
  endforeach()
endif()
