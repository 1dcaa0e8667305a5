# Finds SimGrid, which ships no CMake package, and defines the target deps::simgrid.
# Sets SskSimgrid_FOUND and SskSimgrid_VERSION.
find_path(SskSimgrid_INCLUDE_DIR simgrid/version.h)
find_library(SskSimgrid_LIBRARY simgrid)
mark_as_advanced(SskSimgrid_INCLUDE_DIR SskSimgrid_LIBRARY)

if(SskSimgrid_INCLUDE_DIR)
  file(STRINGS ${SskSimgrid_INCLUDE_DIR}/simgrid/version.h SskSimgrid_VERSION
    REGEX "^#define SIMGRID_VERSION_(MAJOR|MINOR) ")
  string(REGEX MATCHALL "[0-9]+" SskSimgrid_VERSION "${SskSimgrid_VERSION}")
  string(REPLACE ";" "." SskSimgrid_VERSION "${SskSimgrid_VERSION}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SskSimgrid
  REQUIRED_VARS SskSimgrid_LIBRARY SskSimgrid_INCLUDE_DIR
  VERSION_VAR SskSimgrid_VERSION
  REASON_FAILURE_MESSAGE "Install the package libsimgrid-dev")

if(SskSimgrid_FOUND AND NOT TARGET deps::simgrid)
  add_library(deps::simgrid UNKNOWN IMPORTED GLOBAL)
  set_target_properties(deps::simgrid PROPERTIES
    IMPORTED_LOCATION ${SskSimgrid_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${SskSimgrid_INCLUDE_DIR})
endif()
