find_package(PkgConfig)
if(PkgConfig_FOUND)
  pkg_check_modules(CHECK IMPORTED_TARGET check)
endif()
if(NOT CHECK_FOUND)
  message(STATUS "The tests are left out: they need the packages check and pkg-config")
  return()
endif()

add_library(ssk_test_support STATIC support/main.c support/shell.c support/table.c)
ssk_options(ssk_test_support)
target_include_directories(ssk_test_support PUBLIC .)
target_link_libraries(ssk_test_support PUBLIC PkgConfig::CHECK ssk::core)
target_compile_definitions(ssk_test_support PUBLIC
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")
if(SSK_SANITIZE)
  target_compile_definitions(ssk_test_support PRIVATE SANITIZED)
endif()

# ssk_test(FOLDER/NAME.c LIBRARY...) makes the suite FOLDER.NAME.
function(ssk_test source)
  file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR}/tests ${CMAKE_CURRENT_SOURCE_DIR}/${source})
  string(REGEX REPLACE "\\.[a-z]+$" "" path ${path})
  string(REPLACE "/" "." name ${path})
  add_executable(test.${name} ${source})
  ssk_options(test.${name})
  # Check's own macros convert freely.
  target_compile_options(test.${name} PRIVATE -Wno-conversion -Wno-sign-conversion -Wno-pedantic)
  target_link_libraries(test.${name} PRIVATE ssk_test_support ${ARGN})
  add_test(NAME ${name} COMMAND test.${name})
endfunction()

foreach(layer core phy models scenarios campaign app)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${layer}/*.c)
  string(REPLACE app scenarios library ${layer})
  foreach(source IN LISTS sources)
    ssk_test(${source} ssk::${library})
  endforeach()
endforeach()

# These hold the PHY's accelerators against its generic path, and so need its private headers.
foreach(suite accelerators channel_blocks coded_links generic_kernels interference_sum projection searches
    soft_output wiener)
  target_include_directories(test.phy.${suite} PRIVATE ${PROJECT_SOURCE_DIR}/phy/src)
endforeach()

# These call the readers of data files, which are private.
foreach(suite arrays files saved_tables tables)
  target_include_directories(test.scenarios.${suite} PRIVATE ${PROJECT_SOURCE_DIR}/scenarios/src)
endforeach()

# The code stage is private too. scripts/awgn-curves.sh runs this program.
add_executable(awgn_curves phy/tools/awgn_curves.c)
ssk_options(awgn_curves)
target_link_libraries(awgn_curves PRIVATE ssk::phy)
foreach(target awgn_curves test.phy.codes test.phy.codes_awgn test.phy.codes_decoders)
  target_include_directories(${target} PRIVATE . ${PROJECT_SOURCE_DIR}/phy/src)
endforeach()

# It builds a program of its own, which a sanitizer would not reach.
if(NOT SSK_SANITIZE)
  ssk_test(extension/scheme.c)
  target_sources(test.extension.scheme PRIVATE extension/setting.c)
  target_compile_definitions(test.extension.scheme PRIVATE
    HAS_NS3=$<TARGET_EXISTS:ssk_ns3> HAS_SIMGRID=$<TARGET_EXISTS:ssk_simgrid>)
  set_tests_properties(extension.scheme PROPERTIES COST 100)
endif()

foreach(release 0.1 0.2)
  add_executable(compat-${release} compat/${release}/program.c)
  ssk_options(compat-${release})
  target_link_libraries(compat-${release} PRIVATE ssk::scenarios)
endforeach()

add_library(failing_malloc MODULE app/preload/failing_malloc.c)
ssk_options(failing_malloc)
add_dependencies(test.app.memory failing_malloc)
target_compile_definitions(test.app.memory PRIVATE FAILING_MALLOC_LIBRARY="$<TARGET_FILE:failing_malloc>")
# A sanitizer has an allocator of its own, which must come first.
if(SSK_SANITIZE)
  set_tests_properties(app.memory PROPERTIES DISABLED ON)
endif()

add_library(no_locks MODULE app/preload/no_locks.c)
ssk_options(no_locks)
# It is loaded into the shell's tools too, which have no sanitizer.
target_compile_options(no_locks PRIVATE -fno-sanitize=all)
target_link_options(no_locks PRIVATE -fno-sanitize=all)
target_link_libraries(no_locks PRIVATE ${CMAKE_DL_LIBS})
add_executable(mock_engine app/engine/mock.c)
ssk_options(mock_engine)
target_link_libraries(mock_engine PRIVATE ssk::engine)
add_dependencies(test.app.stalls no_locks mock_engine)
target_compile_definitions(test.app.stalls PRIVATE
  NO_LOCKS_LIBRARY="$<TARGET_FILE:no_locks>" MOCK_ENGINE="$<TARGET_FILE:mock_engine>")

add_dependencies(test.app.warmup mock_engine)
target_compile_definitions(test.app.warmup PRIVATE MOCK_ENGINE="$<TARGET_FILE:mock_engine>")

# The rule for verdicts is tried on constructed runs.
target_include_directories(test.campaign.verdicts PRIVATE ../campaign/src)

target_link_libraries(test.app.numbers PRIVATE ssk::campaign)
