add_executable(example.link link.c)
ssk_options(example.link)
target_link_libraries(example.link PRIVATE ssk::phy)
