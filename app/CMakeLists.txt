ssk_require(jansson libjansson-dev jansson.h jansson)

include(report/assets.cmake)
add_executable(ssksim
  cli/arguments.c
  cli/console.c
  cli/help.c
  link/abep.c
  link/grid.c
  link/grid_options.c
  link/grid_output.c
  link/link.c
  link/pulses.c
  link/sigmf.c
  main.c
  manual/manual.c
  manual/new.c
  manual/schema.c
  output/cells.c
  output/chart.c
  output/gnuplot.c
  output/gnuplot_script.c
  output/labels.c
  output/manifest.c
  output/overwrite.c
  output/table_writer.c
  output/text.c
  report/breakdown.c
  report/line_chart.c
  report/map_names.c
  report/methods_text.c
  report/network_map.c
  report/page.c
  report/row_details.c
  report/run_charts.c
  report/svg.c
  report/timeline.c
  study/check.c
  study/cluster.c
  study/launcher.c
  study/publish.c
  study/report.c
  study/result_folder.c
  study/scenario_call.c
  study/studies.c
  study/traces.c)
ssk_options(ssksim)
ssk_optimise_with_layers(ssksim core phy models)
target_include_directories(ssksim PRIVATE . ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(ssksim PRIVATE ssk::campaign deps::jansson ${CMAKE_DL_LIBS})
set_target_properties(ssksim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SSK_INSTALL)
  include(install.cmake)
endif()
