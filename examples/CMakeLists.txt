add_executable(example.link link.c)
ssk_options(example.link)
target_link_libraries(example.link PRIVATE ssk::phy)

add_executable(example.host host.c)
ssk_options(example.host)
target_link_libraries(example.host PRIVATE ssk::models)

add_executable(example.detector detector.c)
ssk_options(example.detector)
target_link_libraries(example.detector PRIVATE ssk::phy)
