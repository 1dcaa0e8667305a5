ssk_require(jansson libjansson-dev jansson.h jansson)
ssk_require(sqlite libsqlite3-dev sqlite3.h sqlite3)

# It is static, like the layers that it links with, since the store knows a build by the one file
# that holds them all. It is not installed.
add_library(ssk_campaign STATIC
  src/campaign.c
  src/methods/methods.c
  src/methods/methods_network.c
  src/methods/methods_radio.c
  src/methods/methods_table.c
  src/pooling/details.c
  src/pooling/estimate.c
  src/pooling/percentiles.c
  src/pooling/record.c
  src/pooling/row_view.c
  src/runs/engines.c
  src/runs/probes.c
  src/runs/replications.c
  src/runs/round.c
  src/runs/scouts.c
  src/runs/variants.c
  src/runs/warmup.c
  src/store/blobs.c
  src/store/database.c
  src/store/record_json.c
  src/store/runs.c
  src/store/store.c
  src/store/store_format.c
  src/store/topology_json.c
  src/studies/compare.c
  src/studies/compare_findings.c
  src/studies/diagnostics.c
  src/studies/equivalence.c
  src/studies/phrases.c
  src/studies/pilot_choice.c
  src/studies/pilot_findings.c
  src/studies/pilot_grid.c
  src/studies/pilot_search.c
  src/studies/run.c
  src/studies/tables.c
  src/table/column_words.c
  src/table/rounding.c
  src/table/table.c
  src/watching.c)
add_library(ssk::campaign ALIAS ssk_campaign)
ssk_options(ssk_campaign)
target_include_directories(ssk_campaign PUBLIC include internal PRIVATE src)
target_link_libraries(ssk_campaign PUBLIC ssk::engine PRIVATE deps::jansson deps::sqlite Threads::Threads)
target_link_options(ssk_campaign INTERFACE LINKER:--build-id)

# The engines' programs are found beside ssksim, or here from it once installed.
file(RELATIVE_PATH helpers ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBEXECDIR}/ssksim)
set_source_files_properties(src/runs/engines.c PROPERTIES
  COMPILE_DEFINITIONS "_GNU_SOURCE;SSK_HELPER_FOLDER=\"${helpers}\"")
