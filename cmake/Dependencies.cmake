# Finds a required library as deps::NAME, or names the Debian package that holds it.
function(ssk_require name package header)
  find_path(SSK_${name}_INCLUDE_DIR ${header})
  set(found ${SSK_${name}_INCLUDE_DIR})
  if(ARGN)
    find_library(SSK_${name}_LIBRARY ${ARGN})
    if(NOT SSK_${name}_LIBRARY)
      set(found FALSE)
    endif()
    set(SSK_${name}_FLAG -l${ARGN} PARENT_SCOPE)
  endif()
  mark_as_advanced(SSK_${name}_INCLUDE_DIR SSK_${name}_LIBRARY)
  if(NOT found)
    message(FATAL_ERROR "${name} was not found. Install ${package}, or run scripts/install-deps.sh")
  endif()
  add_library(deps::${name} INTERFACE IMPORTED)
  target_include_directories(deps::${name} INTERFACE ${SSK_${name}_INCLUDE_DIR})
  target_link_libraries(deps::${name} INTERFACE ${SSK_${name}_LIBRARY})
endfunction()

# SSK_NAME_FLAG is what a user of the installed static libraries links with in place of deps::NAME.
ssk_require(random123 librandom123-dev Random123/threefry.h)
ssk_require(lapacke liblapacke-dev lapacke.h lapacke)
ssk_require(xxhash libxxhash-dev xxhash.h xxhash)

find_package(Threads REQUIRED)
add_library(deps::threads INTERFACE IMPORTED)
target_link_libraries(deps::threads INTERFACE Threads::Threads)
set(SSK_threads_FLAG -pthread)

# Lets a project that knows only C link with a static adapter.
add_library(deps::cxx INTERFACE IMPORTED)
target_link_libraries(deps::cxx INTERFACE stdc++)
set(SSK_cxx_FLAG -lstdc++)

# CMake would remember that there was no C++ compiler, even after one has been installed.
if(DEFINED CACHE{CMAKE_CXX_COMPILER} AND NOT CMAKE_CXX_COMPILER)
  unset(CMAKE_CXX_COMPILER CACHE)
endif()

# The ns-3 module of contrib/ reads no files, and needs none of the rest.
if(SSK_RADIO_ONLY)
  return()
endif()

ssk_require(yaml libyaml-dev yaml.h yaml)
ssk_require(zlib zlib1g-dev zlib.h z)
ssk_require(expat libexpat1-dev expat.h expat)

# A library that is not linked, but loaded by its soname when a file needs it: see ssk_library_load.
macro(ssk_require_loadable name)
  ssk_require(${name} lib${name}-dev ${name}.h ${name})
  get_filename_component(file ${SSK_${name}_LIBRARY} REALPATH)
  if(NOT file MATCHES "lib${name}[.]so[.]([0-9]+)")
    message(FATAL_ERROR "${file} is no shared library. Install lib${name}-dev")
  endif()
  set(SSK_${name}_SOVERSION ${CMAKE_MATCH_1})
  set_target_properties(deps::${name} PROPERTIES
    INTERFACE_LINK_LIBRARIES "${CMAKE_DL_LIBS}"
    INTERFACE_COMPILE_DEFINITIONS SSK_${name}_SONAME="lib${name}.so.${SSK_${name}_SOVERSION}")
  set(SSK_${name}_FLAG -ldl)
endmacro()
ssk_require_loadable(matio)
ssk_require_loadable(zip)
