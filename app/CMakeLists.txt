ssk_require(jansson libjansson-dev jansson.h jansson)
ssk_require(sqlite libsqlite3-dev sqlite3.h sqlite3)

include(report/assets.cmake)
add_executable(ssksim
  ../campaign/src/runs/campaign.c
  study/cluster.c
  ../campaign/src/store/database.c
  ../campaign/src/runs/engines.c
  ../campaign/src/pooling/estimate.c
  study/launcher.c
  ../campaign/src/methods/methods.c
  ../campaign/src/methods/methods_radio.c
  ../campaign/src/runs/probes.c
  ../campaign/src/store/record.c
  study/result_folder.c
  ../campaign/src/runs/round.c
  ../campaign/src/runs/session.c
  ../campaign/src/store/store.c
  ../campaign/src/store/store_format.c
  ../campaign/src/store/stored_json.c
  ../campaign/src/store/stored_run.c
  ../campaign/src/store/topology.c
  study/traces.c
  ../campaign/src/runs/warmup.c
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
  output/chart.c
  ../campaign/src/table/column_words.c
  output/gnuplot.c
  output/gnuplot_script.c
  output/labels.c
  output/manifest.c
  output/overwrite.c
  ../campaign/src/table/rounding.c
  ../campaign/src/table/table.c
  output/table_writer.c
  output/terminal.c
  output/text.c
  report/breakdown.c
  report/line_chart.c
  report/map_names.c
  report/methods_text.c
  report/network_map.c
  report/page.c
  report/row_details.c
  report/row_view.c
  report/run_charts.c
  report/svg.c
  report/timeline.c
  study/check.c
  study/compare.c
  ../campaign/src/studies/compare_findings.c
  ../campaign/src/studies/diagnostics.c
  ../campaign/src/studies/equivalence.c
  ../campaign/src/studies/findings.c
  ../campaign/src/pooling/link_totals.c
  ../campaign/src/pooling/percentiles.c
  ../campaign/src/studies/pilot_choice.c
  ../campaign/src/studies/pilot_findings.c
  ../campaign/src/studies/pilot_grid.c
  ../campaign/src/studies/pilot_search.c
  study/publish.c
  study/report.c
  ../campaign/src/pooling/row_pools.c
  study/run.c)
ssk_options(ssksim)
ssk_optimise_with_layers(ssksim core phy models)
target_include_directories(ssksim PRIVATE . ../campaign/src ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(ssksim PRIVATE ssk::engine deps::jansson deps::sqlite Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(ssksim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The engines' programs are found beside ssksim, or here from it once installed.
file(RELATIVE_PATH helpers ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/ssksim)
target_compile_definitions(ssksim PRIVATE SSK_HELPER_FOLDER="${helpers}")

if(SSK_INSTALL)
  include(install.cmake)
endif()
