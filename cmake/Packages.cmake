# The Debian packages that `cpack` makes. dpkg-shlibdeps adds the system's libraries to each one.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ssksim developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Simulator of networks of Space Shift Keying radios")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS ${PROJECT_BINARY_DIR}/lib)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

# ssk_deb(COMPONENT PACKAGE SECTION DESCRIPTION [OURS package...] [DEPENDS package...] [SHARED layer...])
function(ssk_deb component package section description)
  cmake_parse_arguments(deb "" "" "OURS;DEPENDS;SHARED" ${ARGN})
  list(TRANSFORM deb_OURS APPEND " (= ${PROJECT_VERSION})")
  list(APPEND deb_OURS ${deb_DEPENDS})
  list(JOIN deb_OURS ", " depends)
  string(TOUPPER CPACK_DEBIAN_${component} key)
  set(${key}_PACKAGE_NAME ${package} PARENT_SCOPE)
  set(${key}_PACKAGE_SECTION ${section} PARENT_SCOPE)
  set(${key}_DESCRIPTION "${description}" PARENT_SCOPE)
  set(${key}_PACKAGE_DEPENDS "${depends}" PARENT_SCOPE)
  install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/${package}
    COMPONENT ${component} EXCLUDE_FROM_ALL)
  if(deb_SHARED)
    set(control ${PROJECT_BINARY_DIR}/package/${package})
    list(TRANSFORM deb_SHARED REPLACE "(.+)"
      "libssk-\\1 ${SSK_SOVERSION} ${package} (>= ${PROJECT_VERSION})\n")
    file(WRITE ${control}/shlibs ${deb_SHARED})
    file(WRITE ${control}/triggers "activate-noawait ldconfig\n")
    set(${key}_PACKAGE_CONTROL_EXTRA ${control}/shlibs ${control}/triggers PARENT_SCOPE)
  endif()
endfunction()

set(runtime libssk${SSK_SOVERSION})
# These are loaded only when a .mat or .npz file is read, so dpkg-shlibdeps cannot see them.
set(loaded libmatio${SSK_matio_SOVERSION} libzip${SSK_zip_SOVERSION})
ssk_deb(libssk ${runtime} libs "The shared libraries." SHARED core phy models scenarios
  DEPENDS ${loaded})
ssk_deb(libssk-dev libssk-dev libdevel
  "Headers, static libraries, and files for CMake and pkg-config."
  OURS ${runtime}
  DEPENDS libc6-dev libexpat1-dev liblapacke-dev libxxhash-dev libyaml-dev zlib1g-dev)

if(TARGET ssksim)
  ssk_deb(ssksim ssksim science "The program, with its built-in engine, manual and examples."
    DEPENDS ${loaded})
  set(CPACK_DEBIAN_SSKSIM_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot")
  set(CPACK_DEBIAN_SSKSIM_PACKAGE_SUGGESTS "ssksim-ns3, ssksim-simgrid, ssksim-mpi")
endif()
if(TARGET ssksim-mpi)
  ssk_deb(ssksim-mpi ssksim-mpi science "Shares the runs of a campaign among the ranks of mpirun."
    OURS ssksim DEPENDS openmpi-bin)
endif()

set(ns3_name "ns-3")
set(ns3_terms " Linked with ns-3, it falls under version 2 of the GNU GPL.")
set(simgrid_name SimGrid)
foreach(engine ns3 simgrid)
  if(TARGET ssk_${engine})
    set(adapter libssk-${engine}-${SSK_SOVERSION})
    ssk_deb(libssk-${engine} ${adapter} libs
      "The shared library of the ${${engine}_name} adapter.${${engine}_terms}"
      OURS ${runtime} SHARED ${engine})
    ssk_deb(libssk-${engine}-dev libssk-${engine}-dev libdevel
      "Headers and the static library of the ${${engine}_name} adapter."
      OURS ${adapter} libssk-dev DEPENDS lib${engine}-dev)
  endif()
  if(TARGET ssksim-${engine})
    ssk_deb(ssksim-${engine} ssksim-${engine} science
      "Runs scenarios on ${${engine}_name}.${${engine}_terms}" OURS ssksim)
  endif()
endforeach()

include(CPack)
