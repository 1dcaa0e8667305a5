# Finds ns-3, sets SskNs3_FOUND, and defines the imported target deps::ns3. The language CXX must
# be enabled. NS3_ROOT may name an install prefix, or a source tree that has been built.
#
# Debian's own package files for CMake and pkg-config are broken, so this looks for the files.
if(TARGET deps::ns3)
  set(SskNs3_FOUND TRUE)
  return()
endif()
set(SskNs3_FOUND FALSE)

# A source build puts its version and profile into each name: libns3.44-core-optimized.so.
set(_ssk_stem ns3)
set(_ssk_profile "")
set(_ssk_release 37)
set(_ssk_headers "")
set(_ssk_libraries "")
if(NS3_ROOT)
  file(GLOB _ssk_cores ${NS3_ROOT}/lib*/libns3*-core*.so ${NS3_ROOT}/lib/*/libns3*-core*.so
                       ${NS3_ROOT}/build/lib/libns3*-core*.so)
  if(NOT _ssk_cores)
    message(FATAL_ERROR "NS3_ROOT is ${NS3_ROOT}, which holds no built ns-3")
  endif()
  list(GET _ssk_cores 0 _ssk_core)
  string(REGEX MATCH "^(.*)/lib(ns3[^/]*)-core([^/]*)\\.so$" _ssk_core ${_ssk_core})
  set(_ssk_stem ${CMAKE_MATCH_2})
  set(_ssk_profile ${CMAKE_MATCH_3})
  set(_ssk_libraries PATHS ${CMAKE_MATCH_1} NO_DEFAULT_PATH)
  set(_ssk_headers PATHS ${NS3_ROOT}/include ${NS3_ROOT}/build/include NO_DEFAULT_PATH)
endif()

find_path(SSK_NS3_INCLUDE_DIR ns3/simulator.h ${_ssk_headers})
if(NOT SSK_NS3_INCLUDE_DIR)
  return()
endif()
set(_ssk_modules "")
foreach(_ssk_module aodv olsr flow-monitor internet-apps applications internet traffic-control wifi
                    energy spectrum propagation antenna mobility network stats core)
  find_library(SSK_NS3_${_ssk_module}_LIBRARY ${_ssk_stem}-${_ssk_module}${_ssk_profile}
               ${_ssk_libraries})
  if(NOT SSK_NS3_${_ssk_module}_LIBRARY)
    message(STATUS "ns-3 lacks its module ${_ssk_module}")
    return()
  endif()
  list(APPEND _ssk_modules ${SSK_NS3_${_ssk_module}_LIBRARY})
endforeach()

get_filename_component(_ssk_core ${SSK_NS3_core_LIBRARY} REALPATH)
get_filename_component(_ssk_core ${_ssk_core} NAME)
if(_ssk_core MATCHES "(^libns3|\\.so)\\.([0-9]+)")
  set(_ssk_release ${CMAKE_MATCH_2})
elseif(_ssk_core MATCHES "^libns3-dev")
  set(_ssk_release 99)
endif()

add_library(deps::ns3 INTERFACE IMPORTED)
target_include_directories(deps::ns3 INTERFACE ${SSK_NS3_INCLUDE_DIR})
target_compile_definitions(deps::ns3 INTERFACE SSK_NS3_RELEASE=${_ssk_release})
if(_ssk_profile MATCHES "debug|default")
  target_compile_definitions(deps::ns3 INTERFACE NS3_ASSERT_ENABLE)
endif()
# A module that a script names only in a TypeId string must still be loaded.
target_link_libraries(deps::ns3 INTERFACE
  -Wl,--push-state,--no-as-needed ${_ssk_modules} -Wl,--pop-state)
if(_ssk_release GREATER_EQUAL 46)
  target_compile_features(deps::ns3 INTERFACE cxx_std_23)
elseif(_ssk_release GREATER_EQUAL 41)
  target_compile_features(deps::ns3 INTERFACE cxx_std_20)
else()
  target_compile_features(deps::ns3 INTERFACE cxx_std_17)
endif()
set(SskNs3_FOUND TRUE)
