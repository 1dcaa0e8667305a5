ssk_require(jansson libjansson-dev jansson.h jansson)
ssk_require(sqlite libsqlite3-dev sqlite3.h sqlite3)

include(report/assets.cmake)
add_executable(ssksim
  campaign/campaign.c
  campaign/cluster.c
  campaign/database.c
  campaign/engines.c
  campaign/estimate.c
  campaign/launcher.c
  campaign/methods.c
  campaign/methods_radio.c
  campaign/probes.c
  campaign/record.c
  campaign/result_folder.c
  campaign/round.c
  campaign/session.c
  campaign/store.c
  campaign/store_format.c
  campaign/stored_json.c
  campaign/stored_run.c
  campaign/topology.c
  campaign/traces.c
  campaign/warmup.c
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
  output/column_words.c
  output/gnuplot.c
  output/gnuplot_script.c
  output/labels.c
  output/manifest.c
  output/overwrite.c
  output/rounding.c
  output/table.c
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
  study/compare_findings.c
  study/diagnostics.c
  study/equivalence.c
  study/findings.c
  study/link_totals.c
  study/percentiles.c
  study/pilot_choice.c
  study/pilot_findings.c
  study/pilot_grid.c
  study/pilot_search.c
  study/publish.c
  study/report.c
  study/row_pools.c
  study/run.c)
ssk_options(ssksim)
ssk_optimise_with_layers(ssksim core phy models)
target_include_directories(ssksim PRIVATE . ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(ssksim PRIVATE ssk::engine deps::jansson deps::sqlite Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(ssksim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The engines' programs are found beside ssksim, or here from it once installed.
file(RELATIVE_PATH helpers ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/ssksim)
target_compile_definitions(ssksim PRIVATE SSK_HELPER_FOLDER="${helpers}")

if(SSK_INSTALL)
  include(install.cmake)
endif()
