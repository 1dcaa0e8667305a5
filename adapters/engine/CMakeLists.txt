# Shared by ssksim and the engines' programs, and not installed.
add_library(ssk_engine STATIC src/job.c src/output.c src/request.c src/server.c)
add_library(ssk::engine ALIAS ssk_engine)
ssk_options(ssk_engine)
target_include_directories(ssk_engine PUBLIC include)
target_link_libraries(ssk_engine PUBLIC ssk::scenarios)
target_compile_definitions(ssk_engine PUBLIC SSK_VERSION="${PROJECT_VERSION}")
