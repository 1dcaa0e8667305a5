install(TARGETS ssksim RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR} COMPONENT ssksim)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/scenarios/ DESTINATION ${CMAKE_INSTALL_DATADIR}/ssksim/scenarios
  COMPONENT ssksim
  REGEX "/scenarios/(src|include|internal|CMakeLists.txt)$" EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT ssksim)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT ssksim)
# The README's links and pictures lead into these.
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CHANGELOG.md
  ${PROJECT_SOURCE_DIR}/CITATION.cff
  DESTINATION ${CMAKE_INSTALL_DOCDIR}
  COMPONENT ssksim OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/results ${PROJECT_SOURCE_DIR}/examples
  DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT ssksim OPTIONAL
  PATTERN CMakeLists.txt EXCLUDE)

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "The man page, completion and schema are left out: ssksim cannot run here")
  return()
endif()

# Installs as FOLDER/NAME what ssksim prints for the remaining arguments.
function(ssk_install_printed folder name)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/printed/${name})
  add_custom_command(OUTPUT ${file} COMMAND ssksim ${ARGN} > ${file} DEPENDS ssksim)
  target_sources(ssksim_printed PRIVATE ${file})
  install(FILES ${file} DESTINATION ${folder} COMPONENT ssksim)
endfunction()

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/printed)
add_custom_target(ssksim_printed ALL)
ssk_install_printed(${CMAKE_INSTALL_MANDIR}/man1 ssksim.1 manual man)
ssk_install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions ssksim.bash manual completion)
ssk_install_printed(${CMAKE_INSTALL_DATADIR}/ssksim scenario.schema.json schema)
