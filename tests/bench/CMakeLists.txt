# Each contestant is a program that prints its rate, and run.py sets them side by side.
add_library(ssk_bench_support STATIC grid.c links.c)
ssk_options(ssk_bench_support)
target_include_directories(ssk_bench_support PUBLIC .)
target_link_libraries(ssk_bench_support PUBLIC ssk::models)

# ssk_bench(NAME.c LIBRARY...) makes the contestant bench/NAME.
function(ssk_bench source)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench.${name} ${source})
  ssk_options(bench.${name})
  target_link_libraries(bench.${name} PRIVATE ssk_bench_support ${ARGN})
  set_target_properties(bench.${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
endfunction()

ssk_bench(link.c)

enable_language(CXX)
ssk_require(itpp libitpp-dev itpp/itbase.h itpp)
ssk_bench(itpp.cc deps::itpp)
# The peer gets every help that the compiler can give.
target_compile_options(bench.itpp PRIVATE -O3 -march=native -ffast-math -ffp-contract=fast)
target_compile_definitions(bench.itpp PRIVATE NDEBUG)

ssk_require(volk libvolk2-dev volk/volk.h volk)
ssk_require(fec libfec-dev fec.h fec)
ssk_bench(decoders.cc deps::itpp deps::volk deps::fec)
target_include_directories(bench.decoders PRIVATE .. ${PROJECT_SOURCE_DIR}/phy/src)
