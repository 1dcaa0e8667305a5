# A layer is compiled once, as ssk_NAME_objects, for the static library ssk_NAME and the shared one
# ssk_NAME_shared. In this tree ssk::NAME is the static one, because the result store knows a build
# by its program file alone. Its headers lie in include/ for users, in internal/ for the layers above,
# and in src/ for itself; only the first are installed.
function(ssk_layer name)
  add_library(ssk_${name}_objects OBJECT ${ARGN})
  ssk_options(ssk_${name}_objects)
  target_include_directories(ssk_${name}_objects PRIVATE include internal src)
  set_target_properties(ssk_${name}_objects PROPERTIES C_VISIBILITY_PRESET hidden)

  add_library(ssk_${name} STATIC)
  add_library(ssk::${name} ALIAS ssk_${name})
  add_library(ssk::${name}_static ALIAS ssk_${name})
  set_target_properties(ssk_${name} PROPERTIES EXPORT_NAME ${name}_static)

  add_library(ssk_${name}_shared SHARED)
  # The file is libssk-NAME.so.SOVERSION.VERSION, so that two sonames never share a file name.
  set_target_properties(ssk_${name}_shared PROPERTIES
    EXPORT_NAME ${name} SOVERSION ${SSK_SOVERSION} VERSION ${SSK_SOVERSION}.${PROJECT_VERSION}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  if(NOT SSK_INSTALL)
    set_target_properties(ssk_${name}_shared PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
  # clang leaves a sanitizer's own symbols to the program.
  if(NOT SSK_SANITIZE)
    target_link_options(ssk_${name}_shared PRIVATE LINKER:--no-undefined)
  endif()

  foreach(library ssk_${name} ssk_${name}_shared)
    set_target_properties(${library} PROPERTIES OUTPUT_NAME ssk-${name})
    target_sources(${library} PRIVATE $<TARGET_OBJECTS:ssk_${name}_objects>)
    target_link_libraries(${library} PUBLIC m)
    target_include_directories(${library} INTERFACE
      $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
      $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/internal>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  endforeach()
endfunction()

# LAYERS are our own. ENGINE and PRIVATE name deps:: targets: the first shows in the layer's headers,
# and the others do not.
function(ssk_layer_needs name)
  cmake_parse_arguments(needs "" ENGINE "LAYERS;PRIVATE" ${ARGN})
  foreach(layer IN LISTS needs_LAYERS)
    target_link_libraries(ssk_${name}_objects PRIVATE ssk_${layer})
    target_link_libraries(ssk_${name} PUBLIC ssk_${layer})
    target_link_libraries(ssk_${name}_shared PUBLIC ssk_${layer}_shared)
  endforeach()
  set(flags "")
  foreach(target ssk_${name}_objects ssk_${name} ssk_${name}_shared)
    if(needs_ENGINE)
      target_link_libraries(${target} PUBLIC deps::${needs_ENGINE})
    endif()
    foreach(dependency IN LISTS needs_PRIVATE)
      target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:deps::${dependency}>)
    endforeach()
  endforeach()
  foreach(dependency IN LISTS needs_PRIVATE)
    foreach(flag IN LISTS SSK_${dependency}_FLAG)
      target_link_libraries(ssk_${name} INTERFACE $<INSTALL_INTERFACE:${flag}>)
      list(APPEND flags ${flag})
    endforeach()
  endforeach()
  set_target_properties(ssk_${name} PROPERTIES SSK_LAYERS "${needs_LAYERS}" SSK_FLAGS "${flags}")
endfunction()

# Visibility cannot hide what C++ code instantiates from others' templates, but a linker script can.
function(ssk_layer_exports name script)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  target_link_options(ssk_${name}_shared PRIVATE LINKER:--version-script=${script})
  set_target_properties(ssk_${name}_shared PROPERTIES LINK_DEPENDS ${script})
endfunction()

# Compiles vector kernels into a layer once for each instruction set.
function(ssk_kernel layer)
  set(variants scalar)
  if(SSK_X86_KERNELS)
    list(APPEND variants avx2 avx512)
  endif()
  set(lanes_scalar 4)
  set(lanes_avx2 8)
  set(lanes_avx512 16)
  set(flags_avx2 -mavx2 -mfma)
  set(flags_avx512 -mavx512f -mavx512dq -mavx512bw)
  foreach(variant IN LISTS variants)
    set(target ssk_${layer}_${variant})
    add_library(${target} OBJECT ${ARGN})
    ssk_options(${target})
    set_target_properties(${target} PROPERTIES C_VISIBILITY_PRESET hidden)
    target_compile_options(${target} PRIVATE ${flags_${variant}})
    target_compile_definitions(${target} PRIVATE SSK_LANES=${lanes_${variant}})
    target_include_directories(${target} PRIVATE
      include internal src ${PROJECT_SOURCE_DIR}/core/include ${PROJECT_SOURCE_DIR}/core/internal
      ${PROJECT_SOURCE_DIR}/core/kernel)
    target_sources(ssk_${layer} PRIVATE $<TARGET_OBJECTS:${target}>)
    target_sources(ssk_${layer}_shared PRIVATE $<TARGET_OBJECTS:${target}>)
  endforeach()
endfunction()

# A frame passes through many small functions, so a program gains about a tenth if the linker may
# inline across the layers' files. It gets a copy of them for that, as libraries that hold one
# compiler's intermediate code would not link with another compiler.
function(ssk_optimise_with_layers program)
  if(NOT CMAKE_C_COMPILER_ID STREQUAL GNU OR NOT CMAKE_BUILD_TYPE STREQUAL Release OR SSK_SANITIZE)
    return()
  endif()
  include(CheckIPOSupported)
  check_ipo_supported(RESULT supported LANGUAGES C)
  if(NOT supported)
    return()
  endif()
  foreach(layer IN LISTS ARGN)
    set(original ssk_${layer}_objects)
    set(copy ${program}_${layer})
    get_target_property(sources ${original} SOURCES)
    list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/${layer}/ REGEX "^[^/]")
    add_library(${copy} OBJECT ${sources})
    foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
      set_target_properties(${copy} PROPERTIES ${property} $<TARGET_PROPERTY:${original},${property}>)
    endforeach()
    set_target_properties(${copy} PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON EXPORT_COMPILE_COMMANDS OFF)
    target_sources(${program} PRIVATE $<TARGET_OBJECTS:${copy}>)
  endforeach()
  target_link_options(${program} PRIVATE -flto=auto -ffp-contract=off)
endfunction()
