build_lib_example(
  NAME ssk-udp-link
  SOURCE_FILES ../ssksim/adapters/ns3/examples/udp_link.cc
  LIBRARIES_TO_LINK ${libssk}
                    ${libinternet}
                    ${libapplications}
)

build_lib_example(
  NAME ssk-adapt-pilots
  SOURCE_FILES ../ssksim/adapters/ns3/examples/adapt_pilots.cc
  LIBRARIES_TO_LINK ${libssk}
)

build_lib_example(
  NAME ssk-battery
  SOURCE_FILES ssk-battery.cc
  LIBRARIES_TO_LINK ${libssk}
)
