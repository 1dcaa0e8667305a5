enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)

add_library(ssk_test_simgrid STATIC fixture.c)
ssk_options(ssk_test_simgrid)
target_link_libraries(ssk_test_simgrid PUBLIC ssk_test_support ssk::simgrid)
# The sanitizers cannot follow SimGrid's own switching of stacks.
if(SSK_SANITIZE)
  set(contexts --cfg=contexts/factory:thread)
endif()
target_compile_definitions(ssk_test_simgrid PUBLIC CONTEXTS="${contexts}")
target_compile_options(ssk_test_simgrid PUBLIC -fexceptions)

foreach(source arguments.c as_scenario.c contention.c datagrams.c energy.c gateways.c kernel.cc load.cc messages.c
    programs.c random_failures.c routes.c run.c setup.c steered_fading.c
    steering.c steering_refusals.c)
  ssk_test(${source} ssk_test_simgrid)
endforeach()
add_dependencies(test.simgrid.as_scenario ssksim)
add_dependencies(test.simgrid.programs
  ssksim ssksim-simgrid example.simgrid.datagrams example.simgrid.mailboxes
  example.simgrid.rover)
