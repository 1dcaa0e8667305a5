if(NOT CMAKE_C_COMPILER_ID MATCHES Clang)
  message(FATAL_ERROR "SSK_BUILD_FUZZ needs clang; scripts/fuzz.sh sets that up")
endif()
add_custom_target(fuzzers)

# ssk_fuzz(NAME SOURCE...) makes the libFuzzer program fuzz/NAME from NAME.c, and a test that
# replays its seeds.
function(ssk_fuzz name)
  add_executable(fuzz.${name} ${name}.c ${ARGN})
  add_dependencies(fuzzers fuzz.${name})
  ssk_options(fuzz.${name})
  target_include_directories(fuzz.${name} PRIVATE .. ${PROJECT_SOURCE_DIR}/scenarios/src)
  target_link_libraries(fuzz.${name} PRIVATE ssk::scenarios)
  target_link_options(fuzz.${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(fuzz.${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
  file(GLOB seeds CONFIGURE_DEPENDS seeds/${name}/*)
  # Given no file at all, libFuzzer would start to fuzz.
  add_test(NAME fuzz.${name} COMMAND fuzz.${name} -timeout=30 ${seeds} ${PROJECT_SOURCE_DIR}/LICENSE)
endfunction()

foreach(name gzip lists matrices movements positions quantity text)
  ssk_fuzz(${name})
endforeach()

ssk_fuzz(scenario fence.c)
target_link_options(fuzz.scenario PRIVATE LINKER:--wrap=ssk_input_open,--wrap=calloc,--wrap=realloc)

ssk_fuzz(record)
target_include_directories(fuzz.record PRIVATE ${PROJECT_SOURCE_DIR}/campaign/src)
target_link_libraries(fuzz.record PRIVATE ssk::campaign)

set(pictures
  output/cells.c output/chart.c output/labels.c output/text.c
  report/line_chart.c report/run_charts.c report/svg.c report/timeline.c)
list(TRANSFORM pictures PREPEND ${PROJECT_SOURCE_DIR}/app/)
ssk_fuzz(profile ${pictures})
target_include_directories(fuzz.profile PRIVATE ${PROJECT_SOURCE_DIR}/app)
target_link_libraries(fuzz.profile PRIVATE ssk::campaign)
