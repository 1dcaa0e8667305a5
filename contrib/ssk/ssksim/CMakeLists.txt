# ssksim's C libraries, for the module. The folders here are links into its repository.
project(ssksim VERSION 0.2.0 LANGUAGES C)
set(SSK_SOVERSION 1)
set(SSK_INSTALL OFF)
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# ns-3's own flags are for C++, and its -march=native could change results. The PHY is optimised even
# in a debug build, where it would else be ten times slower.
set_directory_properties(PROPERTIES COMPILE_OPTIONS -O2 COMPILE_DEFINITIONS "")

include(GNUInstallDirs)
set(SSK_RADIO_ONLY ON)
include(cmake/Dependencies.cmake)
include(cmake/Options.cmake)
include(cmake/Layers.cmake)
function(ssk_install_layer)
endfunction()

foreach(layer core phy models)
  add_subdirectory(${layer})
endforeach()
