# The rules that install libraries and helpers. Each component is named after its Debian package.
# No installed file names the prefix, so the prefix may be moved.
include(CMakePackageConfigHelpers)
set(SSK_PACKAGE_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/ssk)

# An engine outside the system's folders must still be found by what is installed.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

function(ssk_install_pkg_config name description component)
  file(RELATIVE_PATH libdir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH includedir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  get_target_property(requires ssk_${name} SSK_LAYERS)
  list(TRANSFORM requires REPLACE "(.+)" "ssk-\\1 = ${PROJECT_VERSION}")
  list(JOIN requires ", " requires)
  get_target_property(private ssk_${name} SSK_FLAGS)
  list(JOIN private " " private)
  set(cflags "")
  set(libs -lm)
  if(TARGET deps::${name})
    get_target_property(cflags deps::${name} INTERFACE_INCLUDE_DIRECTORIES)
    list(TRANSFORM cflags PREPEND -I)
    list(JOIN cflags " " cflags)
    get_target_property(libs deps::${name} INTERFACE_LINK_LIBRARIES)
    if(NOT libs)
      get_target_property(libs deps::${name} IMPORTED_LOCATION)
    endif()
    list(JOIN libs " " libs)
  endif()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/ssk.pc.in ssk-${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/ssk-${name}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT ${component})
endfunction()

# An adapter passes the module that finds its engine, and gets packages of its own.
function(ssk_install_layer name description)
  if(NOT SSK_INSTALL)
    return()
  endif()
  set(family ssk)
  if(ARGN)
    set(family ssk-${name})
    install(FILES ${ARGN} DESTINATION ${SSK_PACKAGE_DIR} COMPONENT lib${family}-dev)
    install(EXPORT ${family} NAMESPACE ssk:: FILE ${family}-targets.cmake
      DESTINATION ${SSK_PACKAGE_DIR} COMPONENT lib${family}-dev)
  endif()
  set_target_properties(ssk_${name}_shared PROPERTIES INSTALL_RPATH $ORIGIN)
  install(TARGETS ssk_${name} ssk_${name}_shared EXPORT ${family}
    LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT lib${family} NAMELINK_COMPONENT lib${family}-dev
    ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT lib${family}-dev)
  install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} COMPONENT lib${family}-dev)
  ssk_install_pkg_config(${name} "${description}" lib${family}-dev)
endfunction()

function(ssk_install_helper target)
  if(SSK_INSTALL)
    install(TARGETS ${target} DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/ssksim COMPONENT ${target})
  endif()
endfunction()

# What find_package(ssk) reads.
function(ssk_install_package)
  write_basic_package_version_file(${PROJECT_BINARY_DIR}/package/ssk-config-version.cmake
    COMPATIBILITY SameMajorVersion)
  install(FILES
    ${PROJECT_SOURCE_DIR}/cmake/ssk-config.cmake ${PROJECT_BINARY_DIR}/package/ssk-config-version.cmake
    DESTINATION ${SSK_PACKAGE_DIR} COMPONENT libssk-dev)
  install(EXPORT ssk NAMESPACE ssk:: FILE ssk-layers.cmake
    DESTINATION ${SSK_PACKAGE_DIR} COMPONENT libssk-dev)
endfunction()
